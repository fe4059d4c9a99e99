#include "core/reports/check/better_alpha.h"

#include "core/engines/run_reader.h"
#include "core/support/rounding.h"

#include <boost/math/tools/minima.hpp>

#include <algorithm>

namespace p3m {
namespace {

/// To three digits, among those that the engine runs as they are modelled. The search starts from the optimum
/// for random charges, which real systems move by a few per cent.
double alphaOfLeastError(Setting setting, const EstimateReport& estimate, ReferenceSpan frames,
                         const Job& job) {
    const Method& method = estimate.method;
    const SearchSpace space{.ensemble = estimate.system.ensemble,
                            .engine = estimate.system.run()->engine,
                            .mesh = method.mesh,
                            .slab = method.slab};
    const double highest =
        std::min(1.3 * estimate.optimum.alpha, highestAlphaOf(space, method.mesh, method.cutoff));
    const ErrorJudge judge = measuredJudgeOf(frames, std::nullopt, {}, job);
    const auto logErrorAt = [&](double share) {
        setting.alpha = share * highest;
        return std::log(judge.assess(setting, job).error);
    };
    constexpr int bits = 8; // 1% in α
    return roundedDown(highest * boost::math::tools::brent_find_minima(logErrorAt, 0.55, 1.0, bits).first, 3);
}

} // namespace

std::optional<BetterAlpha> betterAlphaOf(const Demand& demand, const Job& job) {
    const JudgedStage& stage = demand.group.lead();
    const Assessor& assessor = *stage.assessor;
    const EstimateReport& estimate = assessor.estimate();
    const Assessment& present = stage.present;
    const std::shared_ptr<const Run> run = estimate.system.run();
    if (readerOf(*run).writeAlpha == nullptr)
        return std::nullopt;
    const Assessment& checked = stage.assess(
        {present.setting.method, alphaOfLeastError(present.setting, estimate, assessor.references(), job)});

    ExportRequest request = exportRequestOf(estimate, checked.setting);
    request.allowedError = 0.75 * std::hypot(present.error.value, run->errorFloor);
    const bool isClear = std::hypot(checked.error.value, run->errorFloor) <= request.allowedError &&
                         present.error.value - checked.error.value >
                             2 * std::hypot(present.error.uncertainty, checked.error.uncertainty);
    if (!isClear || demand.excessOf(checked.setting) > 1 || precisionWarningOf(run->engine, request))
        return std::nullopt;
    const std::optional<AlphaLine> line = readerOf(*run).writeAlpha(request);
    if (!line)
        return std::nullopt;
    return BetterAlpha{checked, *line};
}

} // namespace p3m
