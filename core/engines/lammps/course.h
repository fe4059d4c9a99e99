#pragma once

#include "core/engines/lammps/box_change.h"

#include <map>

namespace p3m::engines::lammps {

/// What commands leave behind for those that follow: fixes, computes, the clock and the lattice.
class Course {
public:
    /// Returns what the command does to the box. For a run, that is the work of a `fix deform`.
    std::optional<BoxChange> take(const Command& command);

    // These ask about a run that is about to be taken.
    std::optional<BoxChange> deformationIn(const Command& run) const;
    bool hasBarostatIn(const Command& run) const;
    /// The first and the last temperature of the hottest thermostat.
    std::optional<std::array<double, 2>> thermostatIn(const Command& run) const;

    std::map<std::string, Command> fixes;    ///< by their ids
    std::map<std::string, Command> computes; ///< likewise
    std::optional<Command> runStyle;
    UnitSystem units = UnitSystem::reduced;
    std::optional<double> timeStep = 0.005; ///< in the units' own time
    std::optional<std::int64_t> step = 0;
    std::optional<double> temperature; ///< that `velocity` or an earlier thermostat has left
    bool followsBarostat = false;
    /// With its file and line, once a run has added or removed atoms.
    std::optional<std::string> whyAtomsDiffer;

private:
    std::optional<std::int64_t> stepsOf(const Command& run) const;
    std::optional<BoxChange> takeRun(const Command& run);
    void takeUnits(const Command& command);

    std::optional<double> spacing_ = 1; ///< of the lattice, where it is the same on all axes
};

/// The style of a `fix` or `compute`, without an accelerator's suffix.
std::string_view styleOf(const Command& command);
/// It ends where it starts, as `run 0` does.
bool takesNoStep(const Command& run);

} // namespace p3m::engines::lammps
