#pragma once

#include "core/engines/lammps/box_change.h"
#include "core/io/trajectory.h"

namespace p3m::engines::lammps {

/// The particles of a run, and what it makes of a snapshot's.
struct RunParticles {
    /// With the run's charges and molecules. A TIP4P oxygen is still at its own place.
    Frame frame;
    std::unique_ptr<Trajectory> snapshot; ///< for positions and cells in place of the frame's; may be null
    bool snapshotHasCharges = false;      ///< the run does not tell them, so each frame keeps its own
    bool hasTiltFactors = false;
    UnitSystem units = UnitSystem::reduced;
    std::string format; ///< for people: "LAMMPS input script"
    std::vector<std::filesystem::path> files;

    /// For a later stage with a snapshot, which stands for these atoms of the first.
    std::optional<Frame> first = {};
    std::vector<BoxChange> changes = {}; ///< that lead from there to `frame`
};

/// LAMMPS writes an XTC file in nm, and all others in its own units.
void convertLengths(Frame& frame, UnitSystem ofSnapshot, UnitSystem ofRun);

std::unique_ptr<Trajectory> trajectoryOf(RunParticles particles);

} // namespace p3m::engines::lammps
