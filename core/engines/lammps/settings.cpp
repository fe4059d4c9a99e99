#include "core/engines/lammps/settings.h"

#include "core/engines/lammps/course.h"
#include "core/engines/lammps/platforms.h"
#include "core/io/input/text_reader.h"
#include "core/support/limits.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <span>

namespace p3m::engines::lammps {
namespace {

/// The commands of this name after `start`.
std::vector<Command> commandsAfter(Commands commands, const Command* start, std::string_view name) {
    std::vector<Command> found;
    std::ranges::copy_if(commands.subspan(start - commands.data()), std::back_inserter(found),
                         [&](const Command& command) { return command.name() == name; });
    return found;
}

bool isSwitchedOn(const Command& command, std::size_t index) {
    if (!io::isOneOf(command.word(index), {"yes", "on", "true", "1", "no", "off", "false", "0"}))
        command.failExpecting("yes or no", index);
    return io::isOneOf(command.word(index), {"yes", "on", "true", "1"});
}

std::string leftOut(const Command& command, const std::string& what) {
    return command.located(what + ", which the measurement leaves out.");
}

[[noreturn]] void refuseMeshlessRun(const std::string& fileName, const Command* kspace, const Command* pair) {
    const std::string advice =
        ". Only runs with a kspace_style of the pppm family, or with ewald, can be checked";
    if (kspace != nullptr && kspace->word(1) != "none") {
        const std::string& style = kspace->word(1);
        kspace->fail("this run uses " + inQuotes(io::printable(style)) +
                     (style.starts_with("ewald") ? ", a special Ewald sum"
                      : style.starts_with("msm") ? ", multilevel summation"
                                                 : "") +
                     advice);
    }
    if (pair != nullptr && pair->size() > 1)
        pair->fail("this run has no kspace_style, and so only the forces of the pair style " +
                   inQuotes(io::printable(pair->words[1])) + advice);
    throw InputError(fileName + " has no kspace_style" + advice + ".");
}

void takeKspaceOption(const Command& command, std::size_t at, ScriptState& settings) {
    KspaceSettings& kspace = settings.kspace;
    const std::string& option = command.word(at);
    if (option == "mesh") {
        MeshSize mesh;
        for (std::size_t axis = 0; axis < 3; ++axis)
            mesh[axis] = static_cast<int>(command.integer(at + 1 + axis, 0, limits::meshPerAxis));
        if (mesh != MeshSize{} && std::ranges::min(mesh) < 2)
            command.fail("a mesh needs at least 2 points on each axis");
        kspace.mesh = mesh == MeshSize{} ? std::nullopt : std::optional(mesh);
    } else if (option == "order") {
        kspace.order = static_cast<int>(command.integer(at + 1, 2, 7));
    } else if (option == "minorder") {
        kspace.lowestOrder = static_cast<int>(command.integer(at + 1, 2, 7));
    } else if (option == "kmax/ewald") {
        std::array<int, 3> highest{};
        for (std::size_t axis = 0; axis < 3; ++axis)
            highest[axis] = static_cast<int>(command.integer(at + 1 + axis, 0, limits::meshPerAxis));
        kspace.highestWaves = std::ranges::min(highest) > 0 ? std::optional(highest) : std::nullopt;
    } else if (option == "gewald") {
        kspace.alpha = command.number(at + 1) == 0 ? std::nullopt : std::optional(command.positive(at + 1));
    } else if (option == "diff") {
        if (!io::isOneOf(command.word(at + 1), {"ik", "ad"}))
            command.failExpecting("ik or ad", at + 1);
        kspace.scheme = parseScheme(command.word(at + 1));
    } else if (option == "force") {
        kspace.absoluteAccuracy =
            command.number(at + 1) < 0 ? std::nullopt : std::optional(command.positive(at + 1));
    } else if (option == "slab" && command.word(at + 1) == "nozforce") {
        command.fail("with nozforce, LAMMPS drops the mesh's force along z, so that there is no Ewald sum to "
                     "compare with. Only a slab with a factor, such as slab 3, can be checked");
    } else if (option == "slab" && command.word(at + 1) == "auto") {
        kspace.slab = 1;
        kspace.choosesSlab = true;
    } else if (option == "slab" && command.word(at + 1) == "ew2d") {
        command.fail(
            "slab ew2d is the exact Ewald sum of ewald/electrode, which has no mesh. Only a slab with a "
            "factor, such as slab 3, can be checked");
    } else if (option == "slab") {
        kspace.slab = command.number(at + 1);
        kspace.choosesSlab = false;
        if (*kspace.slab <= 1 || *kspace.slab > limits::cellAspect)
            command.failExpecting("a slab factor above 1", at + 1);
    } else if (option == "compute" && !isSwitchedOn(command, at + 1)) {
        settings.unmodelled.push_back(leftOut(command, "this switches the mesh's forces off"));
    } else if (option == "wire") {
        kspace.isWire = true;
        settings.unmodelled.push_back(leftOut(command, "a wire is periodic along one axis only"));
    } else if (option == "overlap") {
        kspace.mayOverlap = isSwitchedOn(command, at + 1);
        if (!kspace.mayOverlap)
            settings.warnings.push_back(
                command.located("without overlap, LAMMPS may lower the order on many processors."));
    }
    if (at + valueCountOf(option) >= command.size())
        command.failExpecting("a value of " + inQuotes(io::printable(option)), command.size());
}

void readKspace(Commands commands, const Command& style, std::optional<Platform> platform,
                ScriptState& settings) {
    KspaceSettings& kspace = settings.kspace;
    kspace = {style, commandsAfter(commands, &style, "kspace_modify"),
              std::string(withoutAccelerator(style.word(1)))};
    if (kspace.family.starts_with("pppm/dipole"))
        style.fail(io::printable(kspace.family) +
                   " puts dipoles on its mesh, and only charges can be checked");
    if (kspace.family.starts_with("pppm/disp"))
        settings.unmodelled.push_back(leftOut(style, "pppm/disp can have a second mesh for dispersion"));
    if (kspace.family.ends_with("/dielectric"))
        settings.unmodelled.push_back(leftOut(style, "this style has local dielectric constants"));
    kspace.relativeAccuracy = std::abs(style.number(2));
    if (hasIntelMesh(style, platform))
        kspace.order = 7;
    for (const Command& command : kspace.modifiers)
        for (std::size_t at = 1; at < command.size(); at += 1 + valueCountOf(command.words[at]))
            takeKspaceOption(command, at, settings);
    if (kspace.slab && kspace.scheme == Scheme::ad)
        settings.unmodelled.push_back(leftOut(
            style, "with slab and diff ad, LAMMPS's mesh force along z is too large by the slab factor"));
}

void readPair(Commands commands, const Command& style, ScriptState& settings) {
    settings.pair = readPairStyle(style);
    settings.unmodelled.insert(settings.unmodelled.end(), settings.pair.unmodelled.begin(),
                               settings.pair.unmodelled.end());
    // Stating the same style again changes its arguments, and keeps what pair_modify has set.
    const Command* first = &style;
    while (const Command* earlier = lastCommand(commands.first(first - commands.data()), "pair_style")) {
        if (earlier->size() < 2 || earlier->words[1] != style.words[1] ||
            style.words[1].starts_with("hybrid"))
            break;
        first = earlier;
    }
    for (const Command& command : commandsAfter(commands, first, "pair_modify"))
        for (std::size_t at = 1; at + 1 < command.size(); ++at) {
            const std::string& option = command.words[at];
            if (option == "table" && command.words[at - 1] != "pair") {
                settings.tableBits = static_cast<int>(command.integer(at + 1, 0, 32));
                settings.tableCommand = command;
            } else if (option == "special" && command.words[at + 1] != "lj") {
                settings.unmodelled.push_back(leftOut(command, "a sub-style has special bonds of its own"));
            } else if (option == "compute" && !isSwitchedOn(command, at + 1)) {
                settings.unmodelled.push_back(leftOut(command, "this switches pair forces off"));
            }
        }
}

/// Each command starts again from the defaults.
SpecialBonds readSpecialBonds(const Command& command) {
    SpecialBonds special;
    for (std::size_t at = 1; at < command.size(); ++at) {
        const std::string& option = command.word(at);
        if (option == "amber") {
            special.keptShares = {0, 0, 5.0 / 6};
        } else if (option == "charmm") {
            special.keptShares = {0, 0, 0};
        } else if (option == "dreiding") {
            special.keptShares = {0, 0, 1};
        } else if (option == "fene") {
            special.keptShares = {0, 1, 1};
        } else if (option == "coul" || option == "lj/coul") {
            for (double& share : special.keptShares) {
                share = command.number(++at);
                if (share < 0 || share > 1)
                    command.failExpecting("a weight from 0 to 1", at);
            }
        } else if (option == "lj") {
            at += 3;
        } else if (option == "angle" || option == "dihedral") {
            (option == "angle" ? special.needsAngle : special.needsDihedral) = isSwitchedOn(command, ++at);
        } else if (option == "extra" || option == "one/five") {
            ++at;
        } else {
            command.failExpecting("a keyword such as lj/coul", at);
        }
    }
    return special;
}

UnitSystem readUnits(const Command& command) {
    if (!io::isOneOf(command.word(1), {"lj", "real", "metal", "si", "cgs", "electron", "micro", "nano"}))
        command.failExpecting("units such as real or metal", 1);
    return parseUnitSystem(command.word(1));
}

void readBoundary(Commands commands, ScriptState& settings) {
    const Command* source = nullptr;
    for (const Command& command : commands) {
        if (command.name() != "boundary" && !(command.name() == "change_box" && command.holds("boundary")))
            continue;
        source = &command;
        const std::size_t first = std::ranges::find(command.words, "boundary") - command.words.begin() + 1;
        for (std::size_t axis = 0; axis < 3; ++axis)
            settings.periodic[axis] = command.word(first + axis) == "p";
    }
    const bool isSlab = settings.kspace.slab.has_value();

    if (source == nullptr && lastCommand(commands, "read_restart") != nullptr)
        settings.periodic[2] = !isSlab;
    else if (!settings.kspace.isWire && settings.periodic != std::array{true, true, !isSlab})
        (source != nullptr ? *source : settings.kspace.style)
            .fail("LAMMPS needs the boundary p p p for a mesh, or p p f with kspace_modify slab");
}

std::string_view unmodelledEffectOfFix(const Command& fix) {
    const std::string_view style = fix.size() > 3 ? std::string_view(fix.words[3]) : "";
    if (style.starts_with("qeq") || style.starts_with("acks2"))
        return "equilibrates the charges";
    if (style.starts_with("electrode") || style.starts_with("conp"))
        return "charges electrodes";
    if (style.starts_with("polarize"))
        return "induces charges on an interface";
    if (style.starts_with("adapt") && (fix.holds("charge") || fix.holds("kspace")))
        return "perturbs the charges";
    if (style == "charge/regulation" || style == "gcmc" || style == "deposit" || style == "evaporate")
        return "adds and removes charges";
    return "";
}

void noteUnmodelled(Commands commands, ScriptState& settings) {
    std::map<std::string, std::string> byFix;
    std::map<std::string, std::string> byCompute;
    std::optional<std::string> excluded;
    for (const Command& command : commands) {
        if (command.size() > 1 && (command.name() == "fix" || command.name() == "unfix"))
            byFix.erase(command.words[1]);
        if (const auto effect = command.name() == "fix" ? unmodelledEffectOfFix(command) : "";
            !effect.empty())
            byFix[command.words[1]] =
                leftOut(command, "fix " + io::printable(command.words[3]) + " " + std::string(effect));
        if (command.name() == "uncompute")
            byCompute.erase(std::string(command.peek(1)));
        if (command.name() == "compute" && styleOf(command).starts_with("fep"))
            byCompute[command.words[1]] =
                leftOut(command, "compute fep takes energies of a perturbed system");
        for (std::size_t at = 1; command.name() == "neigh_modify" && at + 1 < command.size(); ++at)
            if (command.words[at] == "exclude")
                excluded =
                    command.words[at + 1] == "none"
                        ? std::nullopt
                        : std::optional(leftOut(command, "neigh_modify exclude drops the real-space force "
                                                         "of some pairs and keeps their mesh force"));
    }
    for (const auto* sentences : {&byFix, &byCompute})
        for (const auto& [id, sentence] : *sentences)
            settings.unmodelled.push_back(sentence);
    if (const Command* style = lastCommand(commands, "run_style");
        style != nullptr && style->peek(1).starts_with("respa"))
        settings.unmodelled.push_back(leftOut(*style, "respa applies the forces at different time steps"));
    if (excluded)
        settings.unmodelled.push_back(*excluded);
}

} // namespace

std::size_t valueCountOf(std::string_view option) {
    return io::isOneOf(option, {"mesh", "mesh/disp", "kmax/ewald"}) ? 3 : 1;
}

ScriptState readSettings(Commands commands, const std::string& fileName, std::optional<Platform> platform) {
    const Command* kspace = lastCommand(commands, "kspace_style");
    const Command* pair = lastCommand(commands, "pair_style");
    const Command* restart = lastCommand(commands, "read_restart");
    if (kspace == nullptr ||
        !(kspace->word(1).starts_with("pppm") || isEwaldFamily(withoutAccelerator(kspace->word(1)))))
        refuseMeshlessRun(fileName, kspace, pair);
    if (pair == nullptr && restart != nullptr)
        throw InputError(
            (restart->whyUnknown.empty() ? restart->located("its file holds no pair style that is known here")
                                         : restart->whyUnknown) +
            (restart->whyUnknown.empty() ? ". State pair_style in the script."
                                         : ". Give the restart file, or else state units and pair_style in "
                                           "the script and give a data file as --snapshot."));
    if (pair == nullptr)
        kspace->fail("this run has no pair_style, and so no Coulomb cutoff");

    ScriptState settings;
    readKspace(commands, *kspace, platform, settings);
    readPair(commands, *pair, settings);
    const auto sumsMore = [](const std::string& word) {
        return word.find("/long/") != std::string::npos || word.find("dipole") != std::string::npos;
    };
    if (settings.kspace.family == "ewald/disp" && std::ranges::any_of(pair->words, sumsMore))
        kspace->fail("with this pair style, ewald/disp may sum dispersion or dipoles too, and only charges "
                     "can be checked");
    settings.pairStyleIsFirst = pair < kspace;
    if (settings.kspace.family.ends_with("tip4p") != settings.pair.water.has_value())
        kspace->fail("LAMMPS takes a TIP4P pair style only with pppm/tip4p, and the other way round");
    if (restart == nullptr) {
        settings.units = UnitSystem::reduced;
        settings.specialBonds.emplace();
    }
    if (const Command* units = lastCommand(commands, "units"))
        settings.units = readUnits(*units);
    if (const Command* special = lastCommand(commands, "special_bonds"))
        settings.specialBonds = readSpecialBonds(*special);
    if (const Command* dielectric = lastCommand(commands, "dielectric"))
        settings.dielectric = dielectric->positive(1);
    readBoundary(commands, settings);
    noteUnmodelled(commands, settings);
    return settings;
}

} // namespace p3m::engines::lammps
