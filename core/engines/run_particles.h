#pragma once

#include "core/engines/run.h"

// The particles of a run in an engine that has its own units.
namespace p3m::engines {

/// What a run's own files say of its particles. Any of it may be missing.
struct RunParticles {
    std::string format;                       ///< for people, where the positions are these
    std::vector<std::filesystem::path> files; ///< the first gives the charges
    Frame frame;
    std::vector<std::string> unmodelled;    ///< as in Run
    UnitSystem units = UnitSystem::gromacs; ///< the engine's, with lengths in nm or Å
    bool keepsCentre = false; ///< a snapshot's cell is moved to have the centre of the run's own
};

/// The snapshot's frames in the run's units, with the run's charges and molecules, and its cell where they
/// have none. Without a snapshot, the run's own frame.
std::unique_ptr<Trajectory> trajectoryOf(RunParticles particles, std::unique_ptr<Trajectory> snapshot,
                                         const Job& job);

/// For a run that holds its own charges: opens the snapshot for its positions alone. Null if there is none.
std::unique_ptr<Trajectory> openPositions(const RunSource& source, const Job& job);

/// For the same runs: adds a warning if the user gave charges too.
void warnOfUnusedCharges(const RunSource& source, Run& run);

} // namespace p3m::engines
