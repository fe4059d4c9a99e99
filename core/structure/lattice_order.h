#pragma once

#include "core/support/job.h"
#include "core/system/configuration.h"

namespace p3m {

/// How well one translation carries the charges of one sign onto each other: the largest share of a sample of
/// them that have a neighbour at one and the same offset, to a fifth of their spacing, beyond chance. This is
/// the height of a peak of the Patterson function, the counterpart of Bragg peaks in real space, and takes
/// time in proportion to N. It is near 1 in a crystal, and also where only the oxygens of water start on a
/// grid. It is below about 0.3 in a liquid or gas, and 0 for too few charges to tell.
double measureLatticeOrder(const Configuration& configuration, const Job& job = {});

} // namespace p3m
