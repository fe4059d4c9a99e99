#include "core/engines/lammps/later_frame.h"

#include "core/engines/lammps/course.h"
#include "core/io/input/fields.h"

#include <algorithm>

namespace p3m::engines::lammps {
namespace {

/// For `dump` and `write_dump`, whose group stands at `group`, and the style after it.
bool dumpsAllPositions(const Command& command, std::size_t group) {
    const std::string_view style = io::before(command.peek(group + 1), '/');
    const bool hasColumns = std::ranges::any_of(std::array{"z", "zu", "zs", "zsu"},
                                                [&](const char* name) { return command.holds(name); });
    return command.peek(group) == "all" &&
           (io::isOneOf(style, {"atom", "dcd", "xtc", "xyz"}) || (style == "custom" && hasColumns));
}

} // namespace

std::optional<LaterFrame> laterFrameOf(const Transcript& transcript, const RunStart& first,
                                       const std::vector<std::filesystem::path>& inputs) {
    const auto frameNamedBy = [&](const Command& command, std::size_t index) -> std::optional<LaterFrame> {
        const std::filesystem::path path = command.folder / command.peek(index);
        std::error_code fault;
        const auto isSame = [&](const std::filesystem::path& input) {
            return std::filesystem::equivalent(input, path, fault);
        };
        if (!std::filesystem::is_regular_file(path, fault) || std::filesystem::file_size(path, fault) == 0 ||
            std::ranges::any_of(inputs, isSame))
            return std::nullopt;
        return LaterFrame{path, command.name() != "write_data"};
    };
    Course course;
    std::map<std::string, LaterFrame> openDumps;
    std::optional<LaterFrame> data;
    std::optional<LaterFrame> dump;
    bool haveMoved = false;
    for (std::size_t index = first.first; index < transcript.commands.size(); ++index) {
        const Command& command = transcript.commands[index];
        const std::string& name = command.name();
        const auto change = course.take(command);
        if (index >= first.command &&
            ((change && change->resizes()) || course.whyAtomsDiffer || name.starts_with("read_") ||
             io::isOneOf(name, {"clear", "create_atoms", "delete_atoms"}))) {
            if (!openDumps.empty()) // their last frames are of other atoms
                dump.reset();
            break;
        }
        if (name == "undump")
            openDumps.erase(std::string(command.peek(1)));
        if (const auto frame =
                name == "dump" && dumpsAllPositions(command, 2) ? frameNamedBy(command, 5) : std::nullopt)
            openDumps[command.words[1]] = *frame;
        if (startsRun(name) && index >= first.command && !takesNoStep(command)) {
            haveMoved = true;
            if (!openDumps.empty())
                dump = openDumps.begin()->second;
        }
        if (const auto frame = haveMoved && name == "write_data" ? frameNamedBy(command, 1) : std::nullopt)
            data = frame;
        if (const auto frame = haveMoved && name == "write_dump" && dumpsAllPositions(command, 1)
                                   ? frameNamedBy(command, 3)
                                   : std::nullopt)
            dump = frame;
    }
    return data ? data : dump;
}

} // namespace p3m::engines::lammps
