#pragma once

#include "core/snapshot/surroundings.h"

namespace p3m::snapshot {

/// How far the surroundings are from looking alike in all directions, as the mesh's model takes them to: how
/// much more often two probes have a near neighbour in the same place than they would with each neighbour
/// turned aside by half a spacing. It is about 1 in a liquid, and 10 or more in a cold crystal.
///
/// It is no evidence of a lattice, for which see measureLatticeOrder(): a few lone molecules score high too.
double neighbourAlignment(const Surroundings& surroundings, const Job& job);

} // namespace p3m::snapshot
