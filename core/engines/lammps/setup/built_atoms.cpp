#include "core/engines/lammps/setup/built_atoms.h"

#include "core/engines/lammps/program.h"
#include "core/engines/lammps/setup/set_up_run.h"
#include "core/engines/lammps/setup/vocabulary.h"
#include "core/io/input/text_reader.h"
#include "core/support/input_error.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <cmath>

namespace p3m::engines::lammps {
namespace {

/// Our input leaves out the runs before this one, so they must not have changed the box or the list of atoms.
void requireNoShapingRun(const SetUp& setUp) {
    Course course;
    for (const Command& command : setUp.commands) {
        if (course.take(command) && startsRun(command.name()))
            command.fail("this run deforms the box of atoms that only LAMMPS can build");
        if (course.whyAtomsDiffer)
            throw InputError(*course.whyAtomsDiffer + ".");
    }
    for (const Command* rerun : {lastCommand(setUp.commands, "rerun"), &setUp.run})
        if (rerun != nullptr && rerun->name() == "rerun")
            rerun->fail("rerun takes the atoms from " + inQuotes(io::printable(rerun->peek(1))));
}

Atoms atomsFrom(const SetUpResult& result, const SetUpInput& input, const Atoms& replayed) {
    Atoms atoms{.frame = result.data.frame,
                .topology = result.data.topology,
                .typeCommands = typeCommandsOf(result.data.topology, "LAMMPS's atoms", false),
                .hasTiltFactors = result.data.frame.cell && result.data.frame.cell->hasTiltFactors(),
                .earlierRun = replayed.earlierRun,
                .hints = replayed.hints,
                .groups = result.groups,
                .course = replayed.course};
    atoms.typeCommands.insert(atoms.typeCommands.end(), input.bondedCommands.begin(),
                              input.bondedCommands.end());
    for (const FileCopy& file : input.files)
        atoms.files.push_back(file.source);
    for (const auto& [name, cause] : input.withheldGroups)
        atoms.groups.byName[name].whyUnknown = cause;
    if (input.atomStyle.find("template") != std::string::npos)
        atoms.whyRebonded = "Atom style template keeps the bonds in molecule files";
    else if (!atoms.topology.bonds)
        atoms.topology.bonds.emplace();
    return atoms;
}

} // namespace

const std::string* whyHidden(const Atoms& replayed) {
    for (const auto* why :
         {&replayed.whyUnlisted, &replayed.whyMoved, &replayed.whyRecharged, &replayed.whyRebonded})
        if (*why)
            return &**why;
    return nullptr;
}

Atoms builtAtoms(const SetUp& setUp, const Atoms& replayed, const Job& job) {
    const std::string* hidden = whyHidden(replayed);
    const std::string why = hidden != nullptr ? *hidden + ". " : "";
    const std::optional<std::filesystem::path> program = findLammps();
    try {
        if (std::ranges::none_of(setUp.commands, [](const Command& command) {
                return io::isOneOf(command.name(), {"read_data", "read_restart", "create_box"});
            }))
            throw InputError(why + "Nor does it create a box.");
        requireNoShapingRun(setUp);
        const SetUpInput input = setUpInputOf(setUp.commands, setUp.cutoff, job);
        if (!program)
            throw InputError(why + "LAMMPS could build the atoms, but lmp is not on the PATH.");
        if (setUp.mayStartEngine)
            return atomsFrom(*runSetUp(*program, input, job), input, replayed);
    } catch (const InputError& error) {
        throw MissingInput(Need::positions, error.what() + (" " + howToWriteAtoms(setUp)));
    }
    throw MissingInput(Need::engine, why + "LAMMPS could build the atoms, but --no-lmp forbids that. " +
                                         howToWriteAtoms(setUp));
}

bool listsSameAtoms(const Frame& snapshot, const Frame& built, Commands setUp) {
    if (snapshot.positions.size() != built.positions.size())
        return false;
    if (!snapshot.charges.empty()) // which a dump rounds
        return std::ranges::equal(snapshot.charges, built.charges, [](double theirs, double ours) {
            return std::abs(theirs - ours) <= 1e-4 * std::abs(ours);
        });
    const bool hasSameTypes =
        std::ranges::equal(snapshot.types, built.types, [&](std::uint32_t theirs, std::uint32_t ours) {
            return snapshot.typeNames[theirs] == built.typeNames[ours];
        });
    return hasSameTypes ||
           (lastCommand(setUp, "create_atoms") == nullptr && lastCommand(setUp, "delete_atoms") == nullptr);
}

std::string howToWriteAtoms(const SetUp& setUp) {
    const InputLine& run = setUp.run.line;
    const bool hasRun = setUp.commands.empty() || setUp.commands.back().line != run;
    std::string text = "Put the line \"write_data atoms.data\" " + std::string(hasRun ? "before" : "after") +
                       " line " + std::to_string(run.number) + " of " + io::printable(run.file) +
                       ", run the script that far, and give atoms.data as --snapshot.";
    const auto changesAtoms = [](const Command& command) {
        const std::string& name = command.name();
        return name.starts_with("create_") || name.starts_with("delete_") || startsRun(name) ||
               io::isOneOf(name,
                           {"set", "replicate", "change_box", "displace_atoms", "read_dump", "read_data"});
    };
    if (const Command* restart = lastCommand(setUp.commands, "read_restart");
        restart != nullptr && std::ranges::none_of(setUp.commands, changesAtoms))
        text += " \"lmp -restart2data " +
                std::string(isPlainName(restart->peek(1)) ? restart->peek(1) : "FILE") +
                " atoms.data\" writes it too.";
    return text;
}

} // namespace p3m::engines::lammps
