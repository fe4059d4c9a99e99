#include "core/reports/tuning_space.h"

#include "core/estimate/layers.h"
#include "core/mesh/slab_geometry.h"
#include "core/support/number_text.h"
#include "core/support/rounding.h"
#include "core/tune/search/tuner.h"

#include <algorithm>

namespace p3m {
namespace {

KeptCutoff fittedTo(const Ensemble& ensemble, KeptCutoff kept, const std::optional<Engine>& engine) {
    // A slab's own height sets no limit, since its gap is chosen to hold the cutoff.
    const Cell cell =
        ensemble.height ? withHeight(ensemble.cell, ensemble.cell.longestEdge()) : ensemble.cell;
    const bool fits = kept.value <= 0.5 * cell.narrowestWidth() * (1 + 1e-14) &&
                      (!engine || kept.value <= limitsOf(*engine, cell).longestCutoff);
    if (fits)
        return kept;
    return {longestCutoffOf({.ensemble = {cell}, .engine = engine}), KeptCutoff::Source::cell};
}

bool keepsSlabFactor(const Scenario& scenario) {
    return scenario.locks.slab && scenario.method.slabFactor;
}

/// The factors that keep the images beyond a likely cutoff, and that the run can take.
GapRange allowedGapsOf(const SearchSpace& space, const Scenario& scenario, const SystemSummary& system,
                       const Ensemble& ensemble) {
    const Cell& cell = ensemble.cell;
    const double likelyCutoff =
        std::max(space.cutoffFloor,
                 std::min(0.5 * std::min(cell.width(0), cell.width(1)), 3 * ensemble.neighbourDistance()));
    GapRange range = gapRangeOf(ensemble, space.engine, space.cutoff.value_or(likelyCutoff));
    if (const auto run = runFor(scenario, system)) {
        const EngineLimits accepted = limitsOf(*run, cell);
        range.highest = std::min(range.highest, accepted.highestSlabFactor);
        range.lowest = std::min(std::max(range.lowest, accepted.lowestSlabFactor), range.highest);
    }
    return range;
}

} // namespace

SearchSpace within(const EngineLimits& advised, SearchSpace space) {
    // Below order 3 the gradient of the assignment function jumps, which heats a run at any rms error.
    space.lowestOrder = std::max(advised.lowestOrder, differentiatesAnalytically(space.scheme) ? 3 : 1);
    space.highestOrder = advised.highestOrder;
    space.hasOnlyEvenOrders = advised.takesOnlyEvenOrders;
    space.leastMesh = advised.leastMesh;
    return space;
}

std::optional<KeptCutoff> keptCutoffOf(const Scenario& scenario, const SystemSummary& system,
                                       std::span<const Ensemble> otherFrames) {
    if (scenario.locks.cutoff || scenario.freeCutoff || !system.snapshot)
        return std::nullopt;
    if (const auto run = system.run())
        return KeptCutoff{run->method.cutoff, KeptCutoff::Source::run};
    const std::optional<double> nanometres = unitsOf(system.units).nanometres;
    // Charges that are tens of nm apart, such as colloids, have no atomic force field.
    if (!nanometres || system.ensemble.neighbourDistance() * *nanometres > 20)
        return std::nullopt;
    KeptCutoff kept{rounded(1 / *nanometres, 3), KeptCutoff::Source::convention};
    kept = fittedTo(system.ensemble, kept, scenario.method.engine);
    for (const Ensemble& frame : otherFrames)
        kept = fittedTo(frame, kept, scenario.method.engine);
    return kept;
}

SearchSpace searchSpaceOf(const Scenario& scenario, const Ensemble& ensemble) {
    const Method method = resolveMethod(scenario.method, ensemble);
    SearchSpace space{ensemble, method.scheme, method.interlaced, method.influence, scenario.method.engine};
    space.slab = method.slab;
    if (scenario.locks.mesh)
        space.mesh = method.mesh;
    if (scenario.locks.order)
        space.order = method.order;
    if (scenario.locks.cutoff)
        space.cutoff = method.cutoff;
    if (scenario.locks.alpha)
        space.alpha = scenario.alpha ? *scenario.alpha : ErrorCurve(ensemble, method).optimum().alpha;
    return space;
}

SearchSpace searchSpaceOf(const Scenario& scenario, const SystemSummary& system,
                          std::span<const Ensemble> otherFrames) {
    SearchSpace space = searchSpaceOf(scenario, system.ensemble);
    if (const auto kept = keptCutoffOf(scenario, system, otherFrames))
        space.cutoff = kept->value;
    if (const auto run = runFor(scenario, system)) {
        const EngineLimits accepted = limitsOf(*run, space.meshCell());
        if (space.slab && !keepsSlabFactor(scenario))
            space.slab->factor =
                std::min(std::max(space.slab->factor, accepted.lowestSlabFactor), accepted.highestSlabFactor);
        space = within(adviceLimitsOf(*run, system.ensemble.cell), space);
        space.cutoffFloor = accepted.shortestCutoff;
        space.cutoffLimit = accepted.longestCutoff;
        requireValid(space);
        requireFitting(*run, space.methodWith(run->method.mesh, run->method.order, longestCutoffOf(space)),
                       system.ensemble.cell);
    }
    return space;
}

SearchSpace withChosenGap(SearchSpace space, const Scenario& scenario, const SystemSummary& system,
                          std::span<const Ensemble> frames, double target, const LayerGauge& gauge) {
    if (!space.slab)
        return space;
    // The gap grows only with the logarithm of this, and the share leaves room for the scatter between
    // frames.
    constexpr double layerShare = 0.3;
    const Ensemble fullest = std::ranges::max(
        frames, {}, [](const Ensemble& frame) { return frame.height.value_or(0) / frame.cell.edge(2); });
    const Slab given = *space.slab;
    const bool keepsFactor = keepsSlabFactor(scenario);
    const GapRange range = allowedGapsOf(space, scenario, system, fullest);
    const bool choosesElc = !given.elcWaveNumber && space.engine && recordOf(*space.engine).slab.hasElc;
    if (keepsFactor && !choosesElc)
        return space;
    const SlabChooser choose = [&](double budget) {
        Slab slab = keepsFactor ? given : narrowestGap(fullest, range, given.elcWaveNumber, budget);
        // ELC's cost is not modelled. Across half the slab's width, it takes a few dozen waves.
        if (choosesElc && !keepsFactor)
            slab.factor = std::min(
                slab.factor,
                std::max(range.lowest,
                         gapRangeOf(fullest, space.engine, 0.5 * std::sqrt(baseArea(fullest.cell))).lowest));
        if (choosesElc)
            slab.elcWaveNumber = smallestElcWaveNumber(fullest, slab.factor, budget);
        return slab;
    };
    const double budget = layerShare * std::max(target, roundingFloorOf(fullest));
    const Slab chosen = gauge ? gaugedSlab(fullest, choose, gauge, budget) : choose(budget);
    space.slab = chosen;
    if (const double gap = space.meshCell().edge(2) - fullest.height.value_or(0);
        !keepsFactor && chosen.factor > 1)
        space.cutoffLimit = std::min(space.cutoffLimit.value_or(gap), roundedDown(gap, 3));
    return space;
}

} // namespace p3m
