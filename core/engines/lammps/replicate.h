#pragma once

#include "core/engines/lammps/atoms.h"

namespace p3m::engines::lammps {

/// Throws an InputError with the line and the size, if so many atoms pass the limit or the memory.
void requireRoomFor(double atoms, const InputLine& line);

/// Copies all that `replicate` does but the positions, which are left to applyChange() afterwards.
void replicateLists(const BoxChange& change, Atoms& atoms);

} // namespace p3m::engines::lammps
