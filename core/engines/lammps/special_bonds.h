#pragma once

#include "core/engines/lammps/settings.h"
#include "core/io/formats/lammps_data.h"

namespace p3m::engines::lammps {

/// The bonds, and the pairs that `special_bonds` weakens.
Molecules moleculesOf(const io::LammpsTopology& topology, std::size_t atoms, const SpecialBonds& special);

} // namespace p3m::engines::lammps
