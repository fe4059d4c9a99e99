#include "core/tune/search/rough_optimiser.h"

#include "core/estimate/real_space.h"

#include <algorithm>

namespace p3m {

int RoughOptimiser::lastStepWhere(int order, const std::function<bool(int step)>& holds) {
    int& latest = latestSteps_.try_emplace(order, -12).first->second;
    return latest = MeshErrorTable::lastStepWhere(holds, latest);
}

std::optional<ErrorParts> RoughOptimiser::shortestCutoff(const MeshSize& mesh, int order, double target,
                                                         const ErrorFactors& factors) {
    const MeshErrorTable table = tables_.tableOf(mesh, order);
    const double highestAlpha = highestAlphaOf(space_, mesh, cutoffs_.shortest);
    ErrorParts best{.cutoff = unbounded};
    const auto consider = [&](double alpha, double meshError) {
        if (const double cutoff = cutoffs_.neededFor(target, alpha, meshError, factors); cutoff < best.cutoff)
            best = {cutoff, alpha};
    };
    if (!space_.alpha) {
        const double budget = target / factors.mesh;
        const int step = lastStepWhere(order, [&](int at) { return table.errorAt(at) <= budget; });
        const double error = table.errorAt(step);
        const double growth = std::max(std::log(table.errorAt(step + 1) / error), 0.03);
        // The real-space error falls so steeply that the mesh usually gets most of the target.
        for (const double share : {0.98, 0.96, 0.94, 0.91, 0.88, 0.84, 0.8, 0.75, 0.68, 0.6, 0.45, 0.25}) {
            const double rise =
                std::min(std::log(share * budget / error) / growth, table.stepOf(highestAlpha) - step);
            consider(table.alphaAt(step + rise), error * std::exp(growth * rise));
        }
        // On a fine mesh all those may lie beyond the engine's bound, where a lower α and a longer cutoff do
        // not.
        if (const double alpha = highestAlphaOf(space_, mesh, cutoffs_.longest);
            best.cutoff == unbounded && alpha < highestAlpha)
            consider(alpha, table.errorAt(table.stepOf(alpha)));
    } else if (*space_.alpha <= highestAlpha) {
        consider(*space_.alpha, table.errorAt(table.stepOf(*space_.alpha)));
    }
    return best.cutoff < unbounded ? std::optional(best) : std::nullopt;
}

ErrorParts RoughOptimiser::leastError(const MeshSize& mesh, int order, double cutoff,
                                      const ErrorFactors& factors) {
    const MeshErrorTable table = tables_.tableOf(mesh, order);
    const auto at = [&](double step) {
        const double alpha = table.alphaAt(step);
        return ErrorParts{cutoff, alpha, exactRealSpaceError(space_.ensemble, cutoff, alpha, space_.slab),
                          table.errorAt(step)};
    };
    const double top = table.stepOf(highestAlphaOf(space_, mesh, cutoff));
    if (space_.alpha) {
        // Beyond the table, the error at its top still tells which order is best.
        ErrorParts locked = at(std::min(table.stepOf(*space_.alpha), top));
        locked.alpha = *space_.alpha;
        return locked;
    }
    // Beyond α·cutoff = 7 the real-space error is below 1e-21 of the force, and nothing is gained.
    const double highest = std::min(top, table.stepOf(7 / cutoff));
    const int falling = lastStepWhere(order, [&](int step) {
        return step < highest && at(step).total(factors) <= at(step - 1).total(factors);
    });
    ErrorParts best = at(std::min<double>(falling, highest));
    for (int part = -20; part <= 20; ++part)
        if (const ErrorParts near = at(std::min(falling + part / 20.0, highest));
            near.total(factors) < best.total(factors))
            best = near;
    return best;
}

} // namespace p3m
