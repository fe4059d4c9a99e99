#pragma once

#include "core/engines/lammps/details.h"
#include "core/io/trajectory.h"

namespace p3m::engines::lammps {

/// The rms force error, over the charged atoms, of the run's plain Ewald sum: that of its cutoff, of the
/// waves that LAMMPS leaves out, and of a slab's images. Nothing where it has too many waves to sum in
/// seconds, or on a perfect lattice.
std::optional<double> plainEwaldErrorOf(const Run& run, const RunDetails& details, const Frame& frame,
                                        const Job& job);

} // namespace p3m::engines::lammps
