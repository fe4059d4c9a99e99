#pragma once

#include "core/reports/estimate_report.h"
#include "core/tune/search/tuner.h"

namespace p3m {

/// What a search must reach. Both errors are absolute, and in the observable's unit.
struct Goal {
    Observable observable;
    double target = 0;
    double aim = 0; ///< what is left of the target beside the error that the run's engine adds by itself

    bool isOfForce() const { return observable.quantity == Quantity::force; }
};

/// The scenario's target. Throws an InputError if it has none, or if the engine's own error exceeds it.
Goal goalOf(const Case& prepared, const ForceScale& scale);

/// Adds a note if a target on the energy or the pressure is near what the engine's own arithmetic leaves.
void noteQuantityFloor(EstimateReport& estimate);

/// Throws the InputError for a target that is out of reach, in the scenario's unit and with what would help.
[[noreturn]] void refuseTarget(const OutOfReach& miss, const Case& prepared, const ForceScale& scale);

/// A target to start from, as the scenario would state it: 1e-4 of the force, or 1e-5 of the typical energy
/// or pressure, to the nearest power of ten.
double usualTargetOf(const EstimateReport& estimate);

} // namespace p3m
