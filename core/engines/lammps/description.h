#pragma once

#include "core/engines/lammps/atoms.h"
#include "core/engines/lammps/stages.h"

namespace p3m::engines::lammps {

/// One stage, once its atoms are known.
struct OpenedStage {
    const Transcript& transcript;
    const Stages& stages;
    std::size_t index = 0;
    const ScriptState& settings;
    const Frame& frame; ///< the first of its trajectory
    Cell meshBox;       ///< for which LAMMPS has chosen
    UnitSystem units{};
    std::optional<Platform> platform;
};

/// All of the Run but how its atoms move.
Run describeRun(const OpenedStage& stage, const Job& job);

} // namespace p3m::engines::lammps
