#pragma once

#include "core/engines/lammps/atoms.h"

namespace p3m::engines::lammps {

/// Gives the atoms the positions, box and charges that a `read_dump` command names, or notes why it cannot.
void readDump(const Command& command, Atoms& atoms, const Job& job);

} // namespace p3m::engines::lammps
