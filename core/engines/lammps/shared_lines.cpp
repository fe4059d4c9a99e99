#include "core/engines/lammps/shared_lines.h"

#include "core/support/number_text.h"

#include <algorithm>

namespace p3m::engines::lammps {

std::string placeOf(const Command& command) {
    if (command.relativeFile.empty())
        return std::string(trimmed(command.line.text));
    return command.relativeFile + "\n" + std::to_string(command.line.number) + "\n" + command.branch;
}

KspaceStretches::KspaceStretches(const Transcript& transcript) : transcript_(transcript) {
    const std::vector<Command>& commands = transcript.commands;
    std::map<std::string, std::size_t> firstStretchOfPlace;
    const auto rootOf = [&](std::size_t stretch) {
        while (stretches_[stretch].family != stretch)
            stretch = stretches_[stretch].family = stretches_[stretches_[stretch].family].family;
        return stretch;
    };
    bool isOpen = false;
    for (std::size_t index = 0; index < commands.size(); ++index) {
        const std::string& name = commands[index].name();
        if (isOpen && (name == "kspace_style" || name == "clear"))
            stretches_.back().end = index;
        isOpen = name == "kspace_style" || (isOpen && name != "clear");
        if (name == "kspace_style")
            stretches_.push_back({index, commands.size() + 1, stretches_.size()});
        // In a log, two equal lines of kspace_modify are more likely two lines than one.
        if (name == "kspace_style" || (isOpen && name == "kspace_modify" && !transcript.isLog)) {
            const std::size_t other =
                firstStretchOfPlace.emplace(placeOf(commands[index]), stretches_.size() - 1).first->second;
            const std::size_t root = rootOf(other);
            stretches_[rootOf(stretches_.size() - 1)].family = root;
        }
    }
    for (std::size_t stretch = 0; stretch < stretches_.size(); ++stretch)
        stretches_[stretch].family = rootOf(stretch);
}

std::optional<std::size_t> KspaceStretches::familyAt(std::size_t command) const {
    const auto after = std::ranges::upper_bound(stretches_, command, {}, &Stretch::first);
    if (after == stretches_.begin() || command >= std::prev(after)->end)
        return std::nullopt;
    return std::prev(after)->family;
}

std::vector<KspaceLines> KspaceStretches::linesOf(std::size_t family) const {
    const std::vector<Command>& commands = transcript_.commands;
    std::vector<KspaceLines> all;
    for (const Stretch& stretch : stretches_) {
        if (stretch.family != family)
            continue;
        KspaceLines& lines = all.emplace_back(KspaceLines{commands[stretch.first]});
        bool hasRun = false;
        std::size_t used = 0; // of the late ones, by some run
        for (std::size_t index = stretch.first; index < std::min(stretch.end, commands.size()); ++index)
            if (commands[index].name() == "kspace_modify") {
                (hasRun ? lines.late : lines.early).push_back(commands[index]);
            } else if (startsRun(commands[index].name())) {
                hasRun = true;
                used = lines.late.size();
            }
        if (!transcript_.gap)
            lines.late.resize(used);
    }
    return all;
}

} // namespace p3m::engines::lammps
