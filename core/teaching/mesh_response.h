#pragma once

#include "core/estimate/ensemble.h"
#include "core/mesh/method.h"
#include "core/support/job.h"

#include <vector>

namespace p3m {

/// exp(−k²/4α²): how much of a wave of the Coulomb potential the split leaves to the mesh.
double longRangeShare(double waveNumber, double alpha);

/// √(Σ_{m≠0} U_m² / Σ_m U_m²): how much of the amplitude that a mesh finds in a wave along an axis belongs
/// to shorter waves, its aliases. `overNyquist` is k·h/π, from 0 to 1.
double aliasedShare(int order, double overNyquist);

/// One influence function along an axis, and the full estimate of the mesh error that it gives.
struct InfluenceProfile {
    std::vector<double> values;
    double meshError = 0;
};

/// Influence functions along the axis with the widest spacing, from its longest wave to below Nyquist's.
struct InfluenceComparison {
    std::vector<double> waveNumbers;
    InfluenceProfile plain;   ///< φ(k)
    InfluenceProfile optimal; ///< for the method's differentiation
    InfluenceProfile inUse;   ///< empty if the method uses one of those two
    double nyquist = 0;
};

InfluenceComparison compareInfluences(const Ensemble& ensemble, const Method& method, double alpha,
                                      const Job& job = {});

/// Σ_m a_m·(hα)^{2m}, the series in the analytic estimate.
double analyticSeries(int order, double spacingTimesAlpha);

} // namespace p3m
