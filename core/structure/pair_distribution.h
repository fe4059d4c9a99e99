#pragma once

#include "core/support/job.h"
#include "core/system/configuration.h"

namespace p3m {

/// p(r/L): how the minimum-image distances between charges are distributed, whatever their valence.
struct PairDistribution {
    double length = 1;            ///< L: the cube root of the volume, which is a cube's edge
    double binWidth = 0;          ///< of r/L; the bins reach from 0 to the longest possible distance
    std::vector<double> measured; ///< probability density of r/L in each bin; all 0 without a pair
    std::vector<double> random;   ///< the exact density for random points, at the middle of each bin
    /// ⟨q_i·q_j⟩/⟨q²⟩ over the pairs of each bin: 0 for random charges, and negative where opposite ones
    /// screen each other. NaN in a bin with too few pairs to tell.
    std::vector<double> correlation;
    std::size_t pairs = 0; ///< how many were counted
    bool sampled = false;  ///< they are a seeded sample of all pairs

    double middleOf(std::size_t bin) const { return (static_cast<double>(bin) + 0.5) * binWidth; }
    /// The share of the pairs closer than this distance (not over L), interpolated within its bin.
    double measuredShareWithin(double distance) const;
};

/// Counts every pair of up to 2800 charges, and beyond that 4 million pairs.
/// The fewer the pairs, the wider the bins.
PairDistribution measurePairDistribution(const Configuration& configuration, const Job& job = {});

} // namespace p3m
