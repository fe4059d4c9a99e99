#include "core/engines/lammps/box_keywords.h"

#include "core/io/formats/lammps_data.h"

#include <algorithm>

namespace p3m::engines::lammps {

void BoxKeywords::take(const Command& command) {
    const std::string& name = command.name();
    const std::optional<BoxChange> change = course_.take(command);
    if (name == "clear" || name.starts_with("read_") || name == "rerun" || course_.followsBarostat ||
        (change && change->whyUnknown))
        cell_.reset();
    if (!cell_ || name == "create_atoms" || name == "delete_atoms" || course_.whyAtomsDiffer)
        atoms_.reset();
    try {
        if (name == "read_data" && !command.holds("add") && !command.holds("shift")) {
            const io::LammpsHeader header =
                io::readLammpsHeader(io::InputFile(command.folder / command.word(1), job_), job_);
            cell_ = header.cell;
            atoms_ = static_cast<double>(header.atoms);
        } else if (change && cell_) {
            cell_ = cellAfter({&*change, 1}, *cell_);
            if (atoms_)
                *atoms_ *= static_cast<double>(change->copyCount());
        }
    } catch (const InputError&) {
        cell_.reset(); // whoever reads the atoms gives the cause
        atoms_.reset();
    }
}

std::optional<double> BoxKeywords::valueOf(std::string_view name, Commands commands) {
    constexpr std::array<std::string_view, 16> names{"lx",  "ly", "lz", "xlo", "ylo", "zlo",   "xhi",  "yhi",
                                                     "zhi", "xy", "xz", "yz",  "vol", "atoms", "step", "dt"};
    const auto* found = std::ranges::find(names, name);
    if (found == names.end())
        return std::nullopt;
    while (taken_ < commands.size())
        take(commands[taken_++]);
    if (name == "atoms")
        return atoms_;
    if (name == "dt")
        return course_.timeStep;
    if (name == "step")
        return course_.step ? std::optional(static_cast<double>(*course_.step)) : std::nullopt;
    if (!cell_)
        return std::nullopt;
    const Cell cell = uprightCell(*cell_);
    const Vec3 edges{cell.vector(0).x, cell.vector(1).y, cell.vector(2).z};
    const std::array<Vec3, 5> values{edges, cell.origin(), cell.origin() + edges,
                                     Vec3{cell.vector(1).x, cell.vector(2).x, cell.vector(2).y},
                                     Vec3{cell.volume(), 0, 0}};
    const auto index = static_cast<std::size_t>(found - names.begin());
    return values.at(index / 3)[index % 3];
}

} // namespace p3m::engines::lammps
