#include "core/engines/lammps/fitting.h"

#include "core/engines/lammps/replacements.h"
#include "core/engines/lammps/shared_lines.h"
#include "core/engines/writing.h"
#include "core/io/input/fields.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::engines::lammps {
namespace {

class Fitting {
public:
    Fitting(const RunDetails& details, const NewSettings& wanted) : details_(details), wanted_(wanted) {}

    EngineInput write(const std::string& comment) {
        std::vector<std::string> warnings;
        // A third of the error, added in quadrature, raises it by 5%.
        if (wanted_.error < 3 * details_.stencilTableError) {
            if (const auto& package = details_.intelPackage)
                replacements_.add(*package, {commandLine(package->words, *package) + " pppm_table no"});
            else
                warnings.emplace_back(
                    "The INTEL package's table of the stencil adds to this error. Start LAMMPS with "
                    "-pk intel 0 pppm_table no.");
        }
        const bool tableLineComesWithMesh = fitPairStyles();
        for (const KspaceLines& lines : details_.shared.kspace)
            fitKspace(lines, tableLineComesWithMesh);
        if (wanted_.cutoff)
            warnings.emplace_back(
                details_.shared.sharesPairStyle
                    ? "The pair style gets a new Coulomb cutoff, also in runs that have other kspace lines."
                    : "The pair style gets a new Coulomb cutoff, and keeps its other cutoffs.");
        EngineInput input =
            details_.isFromLog ? replacements_.inLog(comment) : replacements_.inScript(comment);
        input.warnings.insert(input.warnings.end(), warnings.begin(), warnings.end());
        if (wanted_.switchesTableOff && details_.settings.tableBits != 0)
            input.pairTimeFactor = 1.6; // as timed for lj/cut/coul/long in water
        return input;
    }

private:
    static constexpr const char* tableLine = "pair_modify table 0";

    /// Returns whether the table is left to the lines that replace `kspace_style`.
    bool fitPairStyles() {
        const std::vector<ScriptState>& all = details_.shared.settings;
        const auto lacksTableLine = [&](const ScriptState& settings) {
            return wanted_.switchesTableOff && !settings.tableCommand;
        };
        // pair_modify must follow the pair style.
        const auto hasNoLine = [](const ScriptState& settings) {
            return settings.pair.command.isFromRestart;
        };
        const bool comesWithMesh = ((all.size() == 1 && details_.shared.kspace.size() == 1) ||
                                    std::ranges::all_of(all, hasNoLine)) &&
                                   all[0].pairStyleIsFirst && lacksTableLine(all[0]);
        for (const ScriptState& settings : all) {
            const Command& pair = settings.pair.command;
            const bool addsTableLine =
                !comesWithMesh && std::ranges::any_of(all, [&](const ScriptState& other) {
                    return lacksTableLine(other) && placeOf(other.pair.command) == placeOf(pair);
                });
            if ((wanted_.cutoff || addsTableLine) && !pair.isFromRestart) {
                Words lines{commandLine(
                    wanted_.cutoff ? settings.pair.withCutoff(number(*wanted_.cutoff)) : pair.words, pair)};
                if (addsTableLine)
                    lines.emplace_back(tableLine);
                replacements_.add(pair, lines);
            }
            if (wanted_.switchesTableOff && settings.tableCommand && settings.tableBits != 0) {
                Words words = settings.tableCommand->words;
                for (std::size_t at = 2; at < words.size(); ++at)
                    if (words[at - 1] == "table" && parseInteger(words[at]))
                        words[at] = "0";
                replacements_.add(*settings.tableCommand, {commandLine(words, *settings.tableCommand)});
            }
        }
        return comesWithMesh;
    }

    /// The options of a `kspace_modify` that the new settings leave alone.
    Words keptOptionsOf(const Command& modifier) const {
        Words kept;
        for (std::size_t at = 1, count = 0; at < modifier.size(); at += count) {
            const std::string& option = modifier.words[at];
            count = std::min(1 + valueCountOf(option), modifier.size() - at);
            const bool isReplaced = io::isOneOf(option, {"gewald", "mesh", "order", "diff", "kmax/ewald"}) ||
                                    (option == "force" && wanted_.accuracy) ||
                                    (option == "slab" && wanted_.slab);
            if (!isReplaced)
                std::ranges::copy(std::span(modifier.words).subspan(at, count), std::back_inserter(kept));
        }
        return kept;
    }

    Words styleWordsFor(const Command& old) const {
        const KspaceSettings& own = details_.settings.kspace;
        Words words = old.words;
        words.resize(std::max<std::size_t>(words.size(), 3));
        const std::string family(withoutAccelerator(words[1]));
        if (wanted_.isStaggered != (family == "pppm/stagger"))
            words[1] = wanted_.isStaggered ? "pppm/stagger" : "pppm";
        else if (isEwaldFamily(family))
            words[1].replace(0, family.size(), "pppm");
        words[2] = wanted_.accuracy ? number(*wanted_.accuracy) : own.style.word(2);
        return words;
    }

    void fitKspace(const KspaceLines& lines, bool addsTableLine) {
        // Options are gathered in one line, unless other values of the variables may lead past some of them.
        const auto standsApart = [&](const Command& command) {
            return !command.branch.empty() || command.relativeFile != lines.style.relativeFile;
        };
        const bool gathers = !standsApart(lines.style) && std::ranges::none_of(lines.early, standsApart) &&
                             !isInSeveralPlaces();
        std::string options = wanted_.options + (wanted_.slab ? " slab " + number(*wanted_.slab) : "");
        for (const Command& modifier : lines.early)
            if (const Words kept = keptOptionsOf(modifier); gathers && !kept.empty())
                options += " " + commandLine(kept, modifier);
        Words text{commandLine(styleWordsFor(lines.style), lines.style), options};
        if (addsTableLine)
            text.insert(text.begin(), tableLine);
        replacements_.add(lines.style, text);
        for (const Command& modifier : lines.early)
            if (gathers)
                replacements_.add(modifier, {});
            else
                strip(modifier);
        for (const Command& modifier : lines.late)
            strip(modifier);
    }

    /// A modifier may then be early at one time, and late at another.
    bool isInSeveralPlaces() const {
        const std::vector<KspaceLines>& all = details_.shared.kspace;
        return all.size() > 1 && !details_.isFromLog;
    }

    void strip(const Command& modifier) {
        const Words kept = keptOptionsOf(modifier);
        if (kept.size() + 1 == modifier.size())
            return;
        if (!kept.empty())
            replacements_.add(modifier, {"kspace_modify " + commandLine(kept, modifier)});
        else if (!modifier.branch.empty()) // which may not be left empty
            replacements_.add(modifier, {"kspace_modify order " + std::to_string(wanted_.order)});
        else
            replacements_.add(modifier, {});
    }

    const RunDetails& details_;
    const NewSettings& wanted_;
    Replacements replacements_;
};

} // namespace

EngineInput fitInto(const RunDetails& details, const NewSettings& wanted, const std::string& comment) {
    return Fitting(details, wanted).write(comment);
}

} // namespace p3m::engines::lammps
