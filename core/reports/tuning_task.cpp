#include "core/reports/tuning_task.h"

#include "core/measure/quantity_errors.h"
#include "core/reports/snapshot_report.h"
#include "core/reports/tuning_space.h"
#include "core/tune/judges/frames_judge.h"
#include "core/tune/judges/quantity_judge.h"
#include "core/tune/judges/snapshot_judge.h"

#include <algorithm>

namespace p3m {

Tuning TuningTask::onEstimates(const Job& job) const {
    // At the rounding of doubles a snapshot's own sums tell nothing.
    const bool isTiny = aim < 1e4 * roundingFloorOf(system.ensemble);
    if (isTiny || systems.size() > 1 || !followsSnapshot(workbench, scenario.system, job.silent()))
        return tuneOnFrames(withChosenGap(space, scenario, system, frames, aim), aim, frames, job);
    const SearchSpace chosen = withChosenGap(space, scenario, system, frames, aim, [&](const Slab& slab) {
        return workbench.layerError(scenario.system, slab, job.silent());
    });
    const ErrorJudge judge = snapshotJudgeOf(
        systemEstimateOf(workbench, scenario.system, chosen.slab, job.silent()),
        CostModel::ofCharges(chargedPart(*workbench.configuration(scenario.system, job.silent())),
                             system.isSlab(), job.silent()));
    return tuneWith(judge, chosen, aim, job);
}

Tuning TuningTask::onMeasurement(const Job& job) {
    const References references = referencesOf(workbench, systems, job.part(0, 0.25), 0.5 * aim);
    firstReference = references.front();
    const SearchSpace chosen = withChosenGap(space, scenario, system, frames, aim, [&](const Slab& slab) {
        return worstLayerError(references, slab, job);
    });
    return tuneOnMeasurement(chosen, aim, references, job.part(0.25, 1),
                             snapshotHintsOf(workbench, scenario.system, chosen.slab, job.silent()));
}

Tuning TuningTask::onQuantity(bool measured, const Job& job) {
    const Method method = resolveMethod(scenario.method, system.ensemble);
    requireNo(measured ? obstacleToMeasurement(method) : obstacleToEstimate(method));
    const Observable observable = observableOf(scenario, system);
    if (!measured)
        return tuneWith(estimatedJudgeOf(observable, system.ensemble), space, aim, job);
    const References references = referencesOf(workbench, systems, job.part(0, 0.25));
    firstReference = references.front();
    Tuning tuning = tuneWith(measuredJudgeOf(observable, references, job), inNarrowestCell(space, references),
                             aim, job.part(0.25, 1));
    Setting& best = tuning.best;
    for (const auto& reference : references)
        best.measuredTotal = std::max(
            best.measuredTotal.value_or(0),
            measureErrors(*reference, best.method, std::array{best.alpha}, job.silent()).front().total.value);
    return tuning;
}

} // namespace p3m
