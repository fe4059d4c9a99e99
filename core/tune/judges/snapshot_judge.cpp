#include "core/tune/judges/snapshot_judge.h"

#include "core/estimate/real_space.h"

#include <cmath>

namespace p3m {
namespace {

SnapshotErrors errorsByFactors(const SystemEstimate& estimate, const Method& method, double alpha,
                               const Job& job) {
    const double real = estimate.realFactor(method, alpha, job) *
                        exactRealSpaceError(estimate.ensemble, method.cutoff, alpha, method.slab);
    const double mesh = estimate.meshFactor(method, alpha, job) *
                        FullEstimate(estimate.ensemble, method, Precision::rough).at(alpha, job);
    return {real, mesh, std::hypot(real, mesh, estimate.layers)};
}

} // namespace

ErrorHints hintsOf(const SystemEstimate& estimate) {
    return {[estimate](const Method& method, double alpha, const Job& job) {
                return ErrorFactors{estimate.realFactor(method, alpha, job),
                                    estimate.meshFactor(method, alpha, job)};
            },
            estimate.layers};
}

ErrorJudge snapshotJudgeOf(const SystemEstimate& estimate, CostModel costs) {
    const auto assess = [estimate](const Setting& setting, const Job& job) {
        constexpr double usualMiss = 1.05; // of the estimate, against a measurement
        job.report(0, "Estimating " + describe(setting.method));
        const std::optional<SnapshotErrors> own =
            estimate.at(setting.method, setting.alpha, job.silent()).errors;
        const SnapshotErrors errors =
            own ? *own : errorsByFactors(estimate, setting.method, setting.alpha, job.silent());
        Judgement judged{setting, errors.real, errors.reciprocal, errors.total, usualMiss * errors.total};
        judged.setting.snapshotTotal = errors.total;
        return judged;
    };
    return {.assess = assess,
            .costs = std::move(costs),
            .hints = hintsOf(estimate),
            .floor = roundingFloorOf(estimate.ensemble)};
}

} // namespace p3m
