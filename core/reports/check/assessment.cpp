#include "core/reports/check/assessment.h"

#include "core/measure/quantity_errors.h"
#include "core/tune/judges/quantity_judge.h"

#include <cmath>

namespace p3m {
namespace {

void keepLargest(std::optional<double>& largest, double error) {
    if (!largest || std::abs(error) > std::abs(*largest))
        largest = error;
}

} // namespace

Assessment withMeasuredForce(Setting setting, MeasuredSystems frames, const Job& job) {
    MeasuredPoint worst;
    std::optional<double> energyError;
    for (const auto& frame : frames) {
        const MeasuredPoint point =
            measureErrors(*frame, setting.method, std::array{setting.alpha}, job).front();
        if (!(point.total.value < worst.total.value))
            worst = point;
        if (point.energyError)
            keepLargest(energyError, *point.energyError);
    }
    setting.measuredTotal = worst.total.value;
    return {setting, worst.total, energyError, std::nullopt, worst.layers.value};
}

Assessment withMeasuredQuantities(Assessment checked, MeasuredSystems frames, const EstimateReport& estimate,
                                  const Job& job) {
    Setting& setting = checked.setting;
    if (obstacleToMeasurement(setting.method))
        return checked;
    const Observable observable = observableOf(estimate.scenario, estimate.system);
    checked.energyError.reset();
    for (const auto& frame : frames) {
        const MeasuredQuantities errors =
            measureQuantities(*frame, setting.method, std::array{setting.alpha}, job, observable.potential)
                .front();
        keepLargest(checked.energyError, errors.energy.total());
        keepLargest(checked.pressureError,
                    errors.pressure.total() *
                        unitFactorOf(Quantity::pressure, unitsOf(estimate.system.units)));
    }
    if (observable.quantity != Quantity::force && !setting.quantity)
        setting = measuredJudgeOf(observable, frames, job).assess(setting, job).setting;
    return checked;
}

} // namespace p3m
