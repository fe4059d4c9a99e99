#include "core/workbench/resolved_method.h"

#include "core/engines/acceptance.h"
#include "core/support/limits.h"
#include "core/support/rounding.h"
#include "core/tune/search/slab_gap.h"

#include <algorithm>
#include <cmath>

namespace p3m {
namespace {

/// Room for about 400 neighbours.
double suitedCutoff(const Ensemble& ensemble) {
    const Cell& cell = ensemble.cell;
    const double width = ensemble.height ? std::min(cell.width(0), cell.width(1)) : cell.narrowestWidth();
    return rounded(std::min(0.4 * width, 4.5 * ensemble.neighbourDistance()), 2);
}

/// About eight spacings within the cutoff. For the paper's system, its own mesh.
MeshSize suitedMesh(const Cell& cell, double cutoff) {
    const double cubicEdge = std::cbrt(cell.edge(0) * cell.edge(1) * cell.edge(2));
    const double spacing = std::max(cutoff / 8, cubicEdge / 256);
    const double points =
        std::clamp(std::ceil(cell.longestEdge() / spacing), 32.0, 1.0 * limits::meshPerAxis);
    MeshSize mesh = meshWithLongestAxis(cell, static_cast<int>(points));
    for (int& count : mesh)
        count = 2 * nextSmoothCount((count + 1) / 2);
    return mesh;
}

/// Unless it is given, the gap leaves a millionth of the force between neighbours.
Slab suitedSlab(const GivenMethod& settings, const Ensemble& ensemble) {
    if (settings.slabFactor)
        return {*settings.slabFactor, settings.elcWaveNumber};
    const GapRange range = gapRangeOf(ensemble, settings.engine, suitedCutoff(ensemble));
    return narrowestGap(ensemble, range, settings.elcWaveNumber, 1e-6 * ensemble.neighbourForce());
}

Method suitedMethod(const GivenMethod& settings, const Ensemble& ensemble) {
    Method method{.cutoff = suitedCutoff(ensemble)};
    if (ensemble.height) {
        method.slab = suitedSlab(settings, ensemble);
        requireValid(*method.slab, ensemble.cell);
    }
    method.mesh = suitedMesh(meshCellOf(ensemble.cell, method), method.cutoff);
    return method;
}

} // namespace

Method resolveMethod(const GivenMethod& settings, const Ensemble& ensemble) {
    Method method = suitedMethod(settings, ensemble);
    const auto keepGiven = [&, slab = method.slab] {
        method.slab = slab;
        method.mesh = settings.mesh.value_or(method.mesh);
        method.order = settings.order.value_or(method.order);
        method.cutoff = settings.cutoff.value_or(method.cutoff);
        method.scheme = settings.scheme.value_or(method.scheme);
        method.interlaced = settings.interlaced;
    };
    keepGiven();
    if (settings.engine) {
        requireValid(method, ensemble.cell);
        method = nearestAccepted(*settings.engine, method, ensemble.cell);
        keepGiven();
        if (method.scheme == Scheme::spme &&
            std::ranges::count(limitsOf(*settings.engine, ensemble.cell).schemes, Scheme::spme) == 0)
            method.influence = Influence::standard;
    } else {
        method.influence = settings.influence;
    }
    requireValid(method, ensemble.cell);
    return method;
}

} // namespace p3m
