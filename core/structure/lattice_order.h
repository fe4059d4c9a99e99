#pragma once

#include "core/support/job.h"
#include "core/system/configuration.h"

// Three tests for order answer different questions:
// - Inhomogeneity::isLattice(), from measureLatticeOrder(): do the charges repeat under a translation? A warm
//   crystal passes. The estimates then fail, because its errors cancel or add up in step.
// - isPerfectLattice(): does such a lattice also lack thermal motion, so that its forces have only a few
// sizes?
//   Its error then says little about the run that follows. This test needs the exact forces.
// - snapshot::neighbourAlignment(): do near neighbours lie in the same directions from charge to charge? The
//   snapshot's model of the mesh assumes that they do not. A few lone molecules fail without being a lattice.
namespace p3m {

/// How well one translation carries the charges of one sign onto each other: the largest share of a sample of
/// them that have a neighbour at one and the same offset, to a fifth of their spacing, beyond chance. This is
/// the height of a peak of the Patterson function, the counterpart of Bragg peaks in real space, and takes
/// time in proportion to N. It is near 1 in a crystal, and also where only the oxygens of water start on a
/// grid. It is below about 0.3 in a liquid or gas, and 0 for too few charges to tell.
double measureLatticeOrder(const Configuration& configuration, const Job& job = {});

} // namespace p3m
