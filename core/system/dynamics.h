#pragma once

#include "core/system/molecules.h"

#include <optional>

namespace p3m {

/// How the particles of a run move. It decides what a force error does to the run.
/// Particles are named by their index among all, the neutral ones included.
struct Dynamics {
    /// The highest of the stage's thermostats, or else that of its first velocities. In kelvin, but in
    /// reduced units an energy.
    std::optional<double> temperature;
    std::optional<double> coldestTemperature =
        {}; ///< the lowest of those thermostats, as at one end of a ramp
    bool isMinimisation = false;
    bool hasBarostat = false; ///< the pressure moves the box, as it also does in a relaxation of the box
    std::optional<double> timeStep; ///< in fs
    /// False for Drude particles, shells and coarse-grained beads.
    bool isAtomistic = true;
    std::vector<double> masses;       ///< in g/mol, and 0 for a virtual site; empty if unknown
    std::vector<Bond> constraints;    ///< the pairs whose distance is held fixed
    bool hasOtherConstraints = false; ///< such as rigid bodies, which `constraints` does not list
};

} // namespace p3m
