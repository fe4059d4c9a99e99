#include "core/reports/snapshot_report.h"

#include "core/support/input_error.h"
#include "core/tune/judges/snapshot_judge.h"
#include "core/workbench/system_series.h"
#include "core/workbench/warnings.h"

namespace p3m {
namespace {

/// Placing more would hold up an estimate that is otherwise instant.
constexpr std::int64_t mostPlacedForEstimate = 2'000'000;

/// Why the charges of a generated system have no places, if so.
std::optional<std::string> obstacleToPlacing(Workbench& workbench, const SystemSettings& system,
                                             const Job& job) {
    if (system.snapshot)
        return std::nullopt;
    if (!system.sums && particleCount(system.charges) > mostPlacedForEstimate)
        return "For the estimate of a generated system, at most " + std::to_string(mostPlacedForEstimate) +
               " particles are placed.";
    try {
        workbench.configuration(system, job);
        return std::nullopt;
    } catch (const InputError& error) {
        return error.what();
    }
}

} // namespace

bool followsSnapshot(Workbench& workbench, const SystemSettings& system, const Job& job) {
    return hasStructure(system) && !obstacleToPlacing(workbench, system, job) &&
           !workbench.inhomogeneity(system, job).isLattice();
}

SystemEstimate systemEstimateOf(Workbench& workbench, const SystemSettings& system,
                                const std::optional<Slab>& slab, const Job& job) {
    return {workbench.summary(system, job.silent()).ensemble, workbench.snapshotEstimate(system, slab, job),
            slab ? workbench.layerError(system, *slab, job.silent()) : 0};
}

ErrorHints snapshotHintsOf(Workbench& workbench, const SystemSettings& system,
                           const std::optional<Slab>& slab, const Job& job) {
    return followsSnapshot(workbench, system, job.silent())
               ? hintsOf(systemEstimateOf(workbench, system, slab, job))
               : ErrorHints{};
}

SnapshotCurve estimateSnapshot(Workbench& workbench, const EstimateReport& estimate, const Job& job) {
    const SystemSettings system = SystemSeries(workbench, estimate.scenario, job.silent()).front();
    SnapshotCurve result{.chosen = {estimate.chosen.alpha}};
    if (const auto obstacle = obstacleToPlacing(workbench, system, job)) {
        for (const EstimatePoint& point : estimate.curve)
            result.curve.push_back({point.alpha});
        result.reasons = {*obstacle};
        return result;
    }
    const SystemEstimate snapshot = systemEstimateOf(workbench, system, estimate.method.slab, job);
    result.layers = snapshot.layers;
    result.curve = snapshot.along(estimate.method, alphasOf(estimate), job);
    result.chosen = snapshot.at(estimate.method, estimate.chosen.alpha, job);
    if (const auto best = snapshot.optimum(estimate.method, estimate.optimum.alpha, job);
        best && best->errors)
        result.optimum = OperatingPoint{best->alpha, best->errors->total};
    result.guidesAdvice = followsSnapshot(workbench, system, job.silent());
    const auto explain = [&](const SnapshotPoint& point) {
        if (point.limit)
            mergeWarnings({describe(*point.limit)}, result.reasons);
    };
    explain(result.chosen);
    for (const SnapshotPoint& point : result.curve)
        explain(point);
    return result;
}

} // namespace p3m
