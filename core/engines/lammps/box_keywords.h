#pragma once

#include "core/engines/lammps/course.h"

namespace p3m::engines::lammps {

/// The thermodynamic keywords of a formula that follow from the commands so far: lx, xlo, xy, vol, atoms,
/// step and the like.
class BoxKeywords {
public:
    explicit BoxKeywords(const Job& job) : job_(job) {}

    /// `commands` must start with those of the last call. No file is read unless the name needs it.
    std::optional<double> valueOf(std::string_view name, Commands commands);

private:
    void take(const Command& command);

    const Job& job_;
    Course course_;
    std::size_t taken_ = 0;
    std::optional<Cell> cell_;
    std::optional<double> atoms_;
};

} // namespace p3m::engines::lammps
