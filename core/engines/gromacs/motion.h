#pragma once

#include "core/engines/gromacs/parameters.h"

namespace p3m::engines::gromacs {

/// Gives the run its dynamics, its deformation and its steps for each mesh force. `ofAtoms` is what the
/// topology and the first velocities tell, and the cell is the one that the run starts from.
void describeMotion(const Parameters& parameters, Dynamics ofAtoms, const Cell& cell, Run& run);

} // namespace p3m::engines::gromacs
