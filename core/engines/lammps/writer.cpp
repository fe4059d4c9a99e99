#include "core/engines/lammps/writer.h"

#include "core/engines/lammps/exclusion_floor.h"
#include "core/engines/lammps/own_choice.h"
#include "core/engines/lammps/self_force_phase.h"
#include "core/engines/writing.h"
#include "core/io/input/text_reader.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <utility>

namespace p3m::engines::lammps {
namespace {

std::vector<std::string> lammpsWarnings(const ExportRequest& request) {
    const Cell& cell = request.ensemble.cell;
    const Method& method = request.method;
    std::vector<std::string> warnings;
    if (const auto warning = selfForcePhaseWarning(method, cell))
        warnings.push_back(*warning);
    if (const double reach = largestSpacing(meshCellOf(cell, method), method.mesh) * request.alpha;
        reach > recordOf(Engine::lammps).highestSpacingTimesAlpha)
        warnings.push_back("At hα = " + formatNumber(reach) +
                           ", beyond 1.5, LAMMPS adds aliases to its influence function, so its error will "
                           "differ from ours.");
    if (request.epsilon)
        warnings.emplace_back("LAMMPS has only the metallic boundary, so ε′ is left out.");
    if (method.slab && method.slab->factor < 2)
        warnings.emplace_back(
            "LAMMPS warns of any slab factor below 2. The stated error includes what this gap leaves.");
    if (method.slab && cell.hasTiltFactors())
        warnings.emplace_back("Older releases of LAMMPS refuse a slab in a triclinic box.");
    if (method.slab && request.run && !request.run->slab)
        warnings.emplace_back("The run is periodic along z. As a slab it needs boundary p p f, and walls.");
    return warnings;
}

std::string openingComment(const ExportRequest& request) {
    return heading("#", request) + "# gewald and mesh override the accuracy of kspace_style.\n";
}

bool needsTableOff(const ExportRequest& request, int bits) {
    const Ensemble& ensemble = request.ensemble;
    const EstimatedSystem system{ensemble.cell, static_cast<double>(ensemble.charges.charged),
                                 ensemble.prefactor * ensemble.charges.squares};
    return tableMatters(bits, system, request.method.cutoff, request.error, request.allowedError);
}

/// The two go together, since LAMMPS chooses either one by the other.
std::string alphaAndMesh(const ExportRequest& request) {
    return "kspace_modify gewald " + number(request.alpha) + " mesh " + joined(request.method.mesh, " ");
}

std::string meshOptions(const ExportRequest& request) {
    const Method& method = request.method;
    return alphaAndMesh(request) + " order " + std::to_string(method.order) + " diff " +
           std::string(nameOf(method.scheme));
}

/// The run's other options of kspace_modify, with the method's slab factor.
Words withSlabFactor(const KspaceSettings& kspace, const Method& method) {
    Words options = kspace.otherOptions;
    if (!method.slab || method.slab->factor == kspace.slab)
        return options;
    if (!kspace.slab)
        options.insert(options.end(), {"slab", ""});
    for (std::size_t at = 1; at < options.size(); ++at)
        if (options[at - 1] == "slab")
            options[at] = number(method.slab->factor);
    return options;
}

/// The user's words, each after a blank. None may hold a mark that LAMMPS would act on, such as $, # or &.
std::string copiedWords(const Words& words, const Command& source) {
    const auto isPlain = [](char letter) {
        return io::isLetter(letter) || io::isDigit(letter) ||
               std::string_view("_./+-*").find(letter) != std::string_view::npos;
    };
    std::string text;
    for (const std::string& word : words) {
        if (word.find(unknownValue) != std::string::npos)
            source.askForLog("new lines must repeat a value here that only a run would give");
        if (word.empty() || !std::ranges::all_of(word, isPlain))
            source.fail("the word " + inQuotes(io::printable(word)) + " cannot be repeated in new lines");
        text += " " + word;
    }
    return text;
}

std::string commandLine(const Words& words, const Command& source) {
    return copiedWords(words, source).substr(1) + "\n";
}

/// Lines for the user's own input. The order of its commands matters, so each stays where it is.
class FittedInput {
public:
    FittedInput(const ExportRequest& request, const ScriptState& settings)
        : input_{openingComment(request), lammpsWarnings(request)} {
        const bool switchesTableOff = needsTableOff(request, settings.tableBits);
        const bool changesCutoff = number(request.method.cutoff) != number(settings.pair.cutoff);
        // pair_modify must follow the pair style.
        std::string tableLine = switchesTableOff && !settings.tableCommand ? "pair_modify table 0\n" : "";
        if (const Command& pair = settings.pair.command;
            changesCutoff || (!tableLine.empty() && !settings.pairStyleIsFirst)) {
            const Words words =
                changesCutoff ? settings.pair.withCutoff(number(request.method.cutoff)) : pair.words;
            replace(pair, commandLine(words, pair) + std::exchange(tableLine, {}));
        }
        if (switchesTableOff && settings.tableCommand) {
            Words words = settings.tableCommand->words;
            for (std::size_t at = 2; at < words.size(); ++at)
                if (words[at - 1] == "table" && parseInteger(words[at]))
                    words[at] = "0";
            replace(*settings.tableCommand, commandLine(words, *settings.tableCommand));
        }
        const KspaceSettings& kspace = settings.kspace;
        Words style = kspace.style.words;
        if (request.method.interlaced != kspace.isStaggered())
            style[1] = request.method.interlaced ? "pppm/stagger" : "pppm";
        replace(kspace.style, tableLine + commandLine(style, kspace.style) + meshOptions(request) +
                                  copiedWords(withSlabFactor(kspace, request.method), kspace.style) + "\n");
        for (const Command& modifier : kspace.modifiers)
            remove(modifier);
        if (const auto floor = exclusionFloorWarning(settings.exclusionFloor, request.error))
            input_.warnings.push_back(*floor);
        if (request.method.scheme == Scheme::ad && kspace.scheme != Scheme::ad)
            input_.warnings.emplace_back(
                "diff ad is this accurate only while the box keeps its size. For a run with a barostat, "
                "add --scheme ik to p3mx export.");
        if (settings.isFromLog)
            input_.warnings.emplace_back(
                "The lines to replace are quoted from the log. Change them in the script that wrote it.");
        if (changesCutoff)
            input_.warnings.emplace_back(
                "The pair style gets a new Coulomb cutoff, and keeps its other cutoffs.");
    }

    EngineInput take() { return std::move(input_); }

private:
    void replace(const Command& old, const std::string& lines) {
        input_.lines += "# In place of " + old.name() + ":\n" + lines;
        remove(old);
    }

    void remove(const Command& old) {
        if (std::ranges::count(input_.replaces, old.line) > 0)
            return;
        input_.replaces.push_back(old.line);
        if (old.isBranch)
            input_.warnings.push_back(
                old.located("this condition holds a command that is replaced. Keep whatever else it does."));
    }

    EngineInput input_;
};

EngineInput standaloneInput(const ExportRequest& given) {
    const bool fromNanometres = given.units == UnitSystem::gromacs;
    const ExportRequest request = fromNanometres ? converted(given, UnitSystem::real) : given;
    const Method& method = request.method;
    const std::string units(request.units == UnitSystem::reduced ? "lj" : nameOf(request.units));

    EngineInput input{openingComment(request), lammpsWarnings(request)};
    if (fromNanometres)
        input.warnings.emplace_back("Lengths are converted from nm to Å, for LAMMPS's units real or metal.");
    input.lines += "# For units " + units + ", after a pair style such as\n";
    input.lines += "#   pair_style coul/long " + number(method.cutoff) + "\n";
    if (method.slab)
        input.lines += "# The slab needs boundary p p f, in a box that stays " +
                       number(request.ensemble.cell.edge(2)) + " high.\n";
    // It changes the physics, and the input that these lines go into may well have set it already.
    if (const auto dielectric = dielectricOf(request)) {
        input.lines += "# The prefactor " + number(request.ensemble.prefactor) + " needs\n";
        input.lines += "#   dielectric " + number(*dielectric) + "\n";
        input.warnings.push_back(
            "The prefactor is not that of LAMMPS's units " + units +
            ". The lines hold for any prefactor; a comment gives the dielectric for this one.");
    }
    if (needsTableOff(request, ScriptState().tableBits))
        input.lines += "pair_modify table 0\n";
    input.lines += std::string("kspace_style ") + (method.interlaced ? "pppm/stagger" : "pppm") + " 1e-4\n";
    input.lines += meshOptions(request) + (method.slab ? " slab " + number(method.slab->factor) : "") + "\n";
    return input;
}

} // namespace

void narrowFor(const Run& run, EngineLimits& limits) {
    const auto* settings = std::any_cast<ScriptState>(&run.details);
    if (run.slab || (settings != nullptr && settings->runsOnGpu))
        std::erase(limits.schemes, Scheme::ad);
    if (settings != nullptr && !settings->kspace.isStaggered())
        limits.canInterlace =
            limits.canInterlace && settings->kspace.style.word(1) == "pppm" && !settings->runsOnGpu;
}

EngineInput write(const ExportRequest& request) {
    const auto* settings = request.run ? std::any_cast<ScriptState>(&request.run->details) : nullptr;
    return settings != nullptr ? FittedInput(request, *settings).take() : standaloneInput(request);
}

std::optional<AlphaLine> writeAlpha(const ExportRequest& request) {
    if (needsTableOff(request, std::any_cast<const ScriptState&>(request.run->details).tableBits))
        return std::nullopt;
    return AlphaLine{alphaAndMesh(request), "after kspace_style and any kspace_modify"};
}

} // namespace p3m::engines::lammps
