#pragma once

#include "core/engines/lammps/command.h"
#include "core/support/job.h"

namespace p3m::engines::lammps {

/// The settings at the start of a binary restart file. Its atoms are left to LAMMPS.
struct RestartHeader {
    std::filesystem::path path;
    Words atomStyle; ///< with any arguments
    Words groups;
    /// What a script would say in place of the file: `units`, `boundary`, `special_bonds` and `timestep`; the
    /// Coulomb `pair_style`, if it is a known one; and the harmonic bonds and angles, which place a TIP4P
    /// site. Each has the line of the `read_restart`.

    std::vector<Command> commands;
};

/// Throws an InputError with the command's line if its file cannot be read. A * in the name stands for the
/// highest step, as in LAMMPS.
RestartHeader readRestartHeader(const Command& readRestart, const Job& job);

} // namespace p3m::engines::lammps
