#pragma once

#include "core/estimate/ensemble.h"
#include "core/estimate/quantity_error.h"
#include "core/mesh/precision.h"
#include "core/support/job.h"

#include <memory>

namespace p3m {

/// The error that the mesh causes in the energy or the pressure of random charges, for any scheme and
/// influence function; its source file has the formulas. Build it once and ask for many α, from any
/// thread. The method's cutoff plays no part. The constructor refuses a method that has an
/// obstacleToEstimate().
class MeshStatistics {
public:
    MeshStatistics(const Ensemble& ensemble, const Method& method, Quantity quantity,
                   Precision precision = Precision::standard);

    ErrorStatistics at(double alpha, const Job& job = {}) const;
    /// About how many terms at() sums.
    double termCount(double alpha) const;

private:
    struct Plan;
    std::shared_ptr<const Plan> plan_;
};

} // namespace p3m
