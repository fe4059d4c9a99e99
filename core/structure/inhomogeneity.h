#pragma once

#include "core/support/job.h"
#include "core/system/configuration.h"

namespace p3m {

/// How far the charges are from lying at random. The first three numbers are 1 on average for a random
/// system.
struct Inhomogeneity {
    /// The pairs of charges closer than the radius, each weighted by q²q², over those of a random system.
    double pairsWithinRadius;
    /// The variance of the number of charges in coarse sub-cells, over that of a random system.
    double densityContrast;
    /// The mean of S(k) = |ρ(k)|²/Q² over the 40 or so longest waves. Screening lowers it.
    double longWaveStructure;
    /// See measureLatticeOrder().
    double latticeOrder = 0;

    bool isLattice() const { return latticeOrder > 0.6; }
};

/// Distances are to the nearest image. Beyond 1000 charges, a seeded sample of the pairs is counted.
/// With fewer than two charges the numbers are those of a random system.
Inhomogeneity measureInhomogeneity(const Configuration& configuration, double radius, const Job& job = {});

} // namespace p3m
