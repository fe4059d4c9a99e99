#include "core/reports/snapshot_report.h"

#include "core/tune/judges/snapshot_judge.h"

namespace p3m {

ErrorHints snapshotHintsOf(const Case& prepared, const std::optional<Slab>& slab, const Job& job) {
    return prepared.followsSnapshot(job.silent()) ? hintsOf(prepared.snapshotEstimate(slab, job))
                                                  : ErrorHints{};
}

SnapshotCurve estimateSnapshot(const Case& prepared, const EstimateReport& estimate, const Job& job) {
    SnapshotCurve result{.chosen = {estimate.chosen.alpha}};
    if (const auto obstacle = prepared.obstacleToPlacing(job)) {
        for (const EstimatePoint& point : estimate.curve)
            result.curve.push_back({point.alpha});
        result.reasons = {*obstacle};
        return result;
    }

    const SystemEstimate snapshot = prepared.snapshotEstimate(estimate.method.slab, job);
    result.layers = snapshot.layers;
    result.curve = snapshot.along(estimate.method, alphasOf(estimate), job);
    result.chosen = snapshot.at(estimate.method, estimate.chosen.alpha, job);
    if (const auto best = snapshot.optimum(estimate.method, estimate.optimum.alpha, job);
        best && best->errors)
        result.optimum = OperatingPoint{best->alpha, best->errors->total};
    result.guidesAdvice = prepared.followsSnapshot(job.silent());
    const auto explain = [&](const SnapshotPoint& point) {
        if (point.limit && std::ranges::count(result.reasons, describe(*point.limit)) == 0)
            result.reasons.push_back(describe(*point.limit));
    };
    explain(result.chosen);
    for (const SnapshotPoint& point : result.curve)
        explain(point);
    return result;
}

} // namespace p3m
