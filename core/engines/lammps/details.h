#pragma once

#include "core/engines/lammps/own_choice.h"
#include "core/engines/lammps/stages.h"

namespace p3m::engines::lammps {

/// What a Run keeps for the writer and for the limits of advice.
struct RunDetails {
    ScriptState settings; ///< of its own stage
    SharedStages shared;
    UnitSystem units{};
    EstimatedSystem system;    ///< for which LAMMPS chooses
    double exclusionFloor = 0; ///< see exclusionFloorOf()
    double dipoleAlongZ = 0;
    /// Roughly the rms force error from the INTEL package's table of the stencil; 0 without one.
    double stencilTableError = 0;
    std::optional<Command> intelPackage = {};
    bool isFromLog = false;
};

/// Null for a Run that no reader has made.
inline const RunDetails* detailsOf(const Run& run) {
    const auto* details = std::any_cast<std::shared_ptr<const RunDetails>>(&run.details);
    return details != nullptr ? details->get() : nullptr;
}

} // namespace p3m::engines::lammps
