#include "core/engines/lammps/read_dump.h"

#include "core/io/input/text_reader.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::engines::lammps {
namespace {

std::optional<std::int64_t> frameOfStep(const io::InputFile& file, std::int64_t step, const Job& job) {
    io::Stream stream(file, job, {}, "Reading");
    io::TextReader text(stream);
    for (std::int64_t frame = 0; text.nextLine();)
        if (text.line().starts_with("ITEM: TIMESTEP") && text.nextLine()) {
            if (parseInteger(text.line()) == step)
                return frame;
            ++frame;
        }
    return std::nullopt;
}

/// Each fault is an InputError with the command's line.
void takeDump(const Command& command, Atoms& atoms, const Job& job) {
    if (!command.whyUnknown.empty())
        command.fail(command.whyUnknown);
    const std::string name = inQuotes(io::printable(command.word(1)));
    const auto axes = std::ranges::count_if(std::array{"x", "y", "z"},
                                            [&](const char* axis) { return command.holds(axis); });
    if ((command.holds("format") && command.peek(command.after("format")) != "native") ||
        command.holds("label") || axes % 3 != 0)
        command.fail("read_dump takes the atoms from " + name + " in a way that is not followed");
    const std::filesystem::path path = command.folder / command.word(1);
    const std::int64_t step = command.integer(2, 0, std::numeric_limits<std::int64_t>::max());
    std::optional<Frame> dump;
    try {
        if (const auto index = frameOfStep(io::InputFile(path, job), step, job))
            dump = openTrajectory(path, {}, job)->readFrame(*index, job);
    } catch (const InputError& error) {
        command.fail("its dump cannot be read. " + causeOf(error));
    }
    if (!dump)
        command.fail(name + " has no step " + std::to_string(step));
    atoms.files.push_back(path);
    Frame& frame = atoms.frame;
    if (dump->ids != frame.ids || !dump->cell)
        command.fail(name + " lists other atoms than the data file");
    if (command.holds("q") && dump->charges.empty())
        command.fail(name + " has no charges");
    if (command.switchOf("box").value_or(true))
        frame.cell = dump->cell;
    if (!command.switchOf("replace").value_or(true) && !command.switchOf("purge").value_or(false))
        return;
    if (axes == 3)
        frame.positions = std::move(dump->positions);
    if (command.holds("q"))
        frame.charges = std::move(dump->charges);
    else if (command.switchOf("purge").value_or(false))
        atoms.whyRecharged = command.located("purge drops the charges of the data file");
}

} // namespace

void readDump(const Command& command, Atoms& atoms, const Job& job) {
    try {
        takeDump(command, atoms, job);
    } catch (const InputError& error) {
        const bool changesAtoms =
            command.switchOf("add").value_or(false) || command.switchOf("trim").value_or(false);
        auto& why = changesAtoms ? atoms.whyUnlisted : atoms.whyMoved;
        why = why.value_or(causeOf(error));
        if (command.holds("q"))
            atoms.whyRecharged = atoms.whyRecharged.value_or(causeOf(error));
    }
}

} // namespace p3m::engines::lammps
