#pragma once

#include "core/snapshot/surroundings.h"

namespace p3m::snapshot {

/// How far beyond the probes the dropped pairs are summed: until their force has fallen by e⁴.
double tailEnd(double cutoff, double alpha);
/// The α at which tailEnd() is this radius.
double alphaWithTailEnd(double cutoff, double radius);

/// The logarithm of the snapshot's real-space error over exactRealSpaceError(), from the forces that the
/// cutoff drops on the probes. tailEnd() must lie within the surroundings' largest radius.
double logRealSpaceFactor(const Surroundings& surroundings, double cutoff, double alpha, const Job& job);

} // namespace p3m::snapshot
