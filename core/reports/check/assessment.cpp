#include "core/reports/check/assessment.h"

#include "core/engines/run_reader.h"
#include "core/measure/quantity_errors.h"
#include "core/tune/judges/frames_judge.h"
#include "core/tune/judges/quantity_judge.h"

#include <algorithm>

namespace p3m {
namespace {

void keepLargest(std::optional<double>& largest, double error) {
    if (!largest || std::abs(error) > std::abs(*largest))
        largest = error;
}

} // namespace

Assessor::Assessor(Case prepared, const Job& job)
    : case_(std::move(prepared)), job_(job.silent()), frames_(case_.ensembles(job_)),
      references_(case_.references(job)),
      costs_(CostModel::ofCharges(references_.front()->charged, case_.system().isSlab(), job_)),
      isPerfectLattice_(case_.isPerfectLattice(job_)) {
    ForceScale scale = case_.exactScale(job_);
    // The forces that are left in a lattice come only from the rounding of its positions, and are no
    // yardstick.
    if (isPerfectLattice_ && scale.force < 0.01 * case_.ensemble().neighbourForce())
        scale = neighbourScaleOf(case_.ensemble());
    estimate_ = estimateOf(case_, scale, {}, job_);

    Assessment present = measure(settingOf(estimate_));
    const double smallestError =
        0.5 * std::min(present.error.value, estimate_.absoluteTarget().value_or(unbounded));
    if (needsPlainSum(*references_.front(), std::array{MeasuredPoint{.total = {smallestError}}})) {
        references_ = case_.references(job_, smallestError);
        present = measure(settingOf(estimate_));
    }
    assessed_.push_back(present);
}

const Assessment& Assessor::assess(const Setting& setting) {
    for (const Assessment& known : assessed_)
        if (known.setting.method == setting.method && known.setting.alpha == setting.alpha)
            return known;
    return assessed_.emplace_back(measure(setting));
}

bool Assessor::runsAsModelled(const Method& method) const {
    const auto holds = readerOf(run()).runsAsModelled;
    return holds == nullptr || std::ranges::all_of(frames_, [&](const Ensemble& frame) {
               return holds(run(), method, frame.cell);
           });
}

Assessment Assessor::measure(Setting setting) const {
    const MeasuredPoint worst = worstOf(measureOnEach(setting, references_, job_));
    setting.total = worstErrorOf(setting.method, setting.alpha, frames_, job_);
    setting.measuredTotal = worst.total.value;
    setting.cost = costs_.of(setting.method);
    Assessment found{.setting = setting,
                     .error = worst.total,
                     .judgedError =
                         isPerfectLattice_ ? std::max(worst.total.value, setting.total) : worst.total.value,
                     .layers = worst.layers.value};
    if (obstacleToMeasurement(setting.method)) {
        found.energyError = worst.energyError;
        return found;
    }
    const Observable observable = observableOf(case_.scenario(), case_.system());
    const double pressureUnit = unitFactorOf(Quantity::pressure, unitsOf(case_.system().units));
    for (const auto& frame : references_) {
        const MeasuredQuantities errors =
            measureQuantities(*frame, setting.method, std::array{setting.alpha}, job_, observable.potential)
                .front();
        keepLargest(found.energyError, errors.energy.total());
        keepLargest(found.pressureError, errors.pressure.total() * pressureUnit);
    }
    if (observable.quantity != Quantity::force && !setting.quantity)
        found.setting = measuredJudgeOf(observable, references_, job_).assess(setting, job_).setting;
    return found;
}

} // namespace p3m
