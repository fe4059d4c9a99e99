#include "core/tune/search/slab_gap.h"

#include "core/estimate/layers.h"
#include "core/mesh/slab_geometry.h"
#include "core/support/limits.h"

#include <algorithm>
#include <cmath>

namespace p3m {

GapRange gapRangeOf(const Ensemble& ensemble, const std::optional<Engine>& engine, double cutoff) {
    const Cell& cell = ensemble.cell;
    requireUpright(cell);
    const double height = cell.edge(2);
    double occupied = ensemble.height.value_or(height);
    if (engine && recordOf(*engine).slab.stencilEndsInPadding)
        occupied = std::max(occupied, height);
    const double gap = std::max(cutoff, 0.02 * std::sqrt(baseArea(cell)));
    const double tallest = 0.99 * limits::cellAspect * std::min(cell.width(0), cell.width(1));
    const double highest = std::max(1.0, std::floor(tallest / height));
    return {std::clamp(std::ceil(100 * (occupied + gap) / height) / 100, 1.0, highest), highest};
}

Slab narrowestGap(const Ensemble& ensemble, const GapRange& range, const std::optional<double>& elcWaveNumber,
                  double budget) {
    const auto passes = [&](double hundredths) {
        return layerError(ensemble, {hundredths / 100, elcWaveNumber}) <= budget;
    };
    double passing = std::round(100 * range.lowest);
    double failing = passing - 1;
    while (!passes(passing)) {
        if (passing >= 100 * range.highest)
            return {range.highest, elcWaveNumber};
        failing = passing;
        passing = std::min(2 * passing, 100 * range.highest);
    }
    while (passing - failing > 1) {
        const double middle = std::floor((failing + passing) / 2);
        (passes(middle) ? passing : failing) = middle;
    }
    return {passing / 100, elcWaveNumber};
}

Slab gaugedSlab(const Ensemble& ensemble, const SlabChooser& choose, const LayerGauge& gauge, double budget) {
    // One frame's layer error can be small by chance. Never take it as less than 0.2 of the estimate for
    // random
    // charges, which is typical of a liquid.
    constexpr double leastTrusted = 0.2;
    Slab slab = choose(budget);
    double gauged = gauge(slab);
    for (int round = 0; round < 8 && (round == 0 || gauged > budget); ++round) {
        const double overEstimate = gauged / layerError(ensemble, slab);
        if (!std::isfinite(overEstimate))
            break;
        slab = choose(std::pow(0.9, round + 1) * budget / std::max(overEstimate, leastTrusted));
        gauged = gauge(slab);
    }
    return slab;
}

} // namespace p3m
