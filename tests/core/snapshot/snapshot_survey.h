#pragma once

#include "core/measure/validation.h"
#include "core/snapshot/snapshot_estimate.h"
#include "core/system/random.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <vector>

// What the tests and the benchmark of the snapshot's estimate share.
namespace p3m::test {

/// Ratios of estimated to measured errors.
struct RatioTally {
    std::vector<double> ratios;

    std::size_t within15Percent() const {
        return std::ranges::count_if(ratios, [](double ratio) { return std::abs(ratio - 1) <= 0.15; });
    }
    double share() const {
        return static_cast<double>(within15Percent()) / static_cast<double>(ratios.size());
    }
};

struct SurveySetting {
    Method method;
    double alpha = 0;
};

/// ik, ad or spme, an order from 3 to 7, hα from 0.3 to 1 and α·cutoff from 2 to 3.5. The longest axis has
/// between these numbers of points.
inline SurveySetting surveySetting(Random& random, const Cell& cell, int fewestPoints, int mostPoints) {
    Method method;
    method.mesh = meshWithLongestAxis(
        cell, fewestPoints + static_cast<int>(random.below(mostPoints - fewestPoints + 1)));
    for (int& points : method.mesh)
        points = nextSmoothCount(points, 7);
    method.scheme = std::array{Scheme::ik, Scheme::ad, Scheme::spme}[random.below(3)];
    method.order = 3 + static_cast<int>(random.below(5));
    const double alpha = random.uniform(0.3, 1) / largestSpacing(cell, method.mesh);
    method.cutoff = random.uniform(2, 3.5) / alpha;
    return {method, alpha};
}

/// Water in the order O, H, H, with each oxygen's charge moved to TIP4P's site as LAMMPS does it.
inline Configuration withChargeSites(Configuration water) {
    constexpr double partnerShare = 0.128;
    Molecules molecules;
    for (std::uint32_t oxygen = 0; oxygen + 2 < water.size(); oxygen += 3) {
        Vec3& site = water.positions[oxygen];
        site += partnerShare * (water.positions[oxygen + 1] + water.positions[oxygen + 2] - 2 * site);
        molecules.sites.push_back({oxygen, {oxygen + 1, oxygen + 2}, partnerShare});
    }
    water.molecules = std::make_shared<Molecules>(molecules);
    return water;
}

} // namespace p3m::test
