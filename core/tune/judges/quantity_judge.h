#pragma once

#include "core/measure/quantity_bound.h"
#include "core/tune/judges/measured_judge.h"

// Judges for a target on the energy or the pressure. They fill in Setting::quantity.
namespace p3m {

/// The size of the Coulomb energy or pressure: that of each charge with a neighbour.
double typicalSizeOf(const Observable& observable, const Ensemble& ensemble);

/// By the boundOf() the estimate for random charges. It throws an InputError for an obstacleToEstimate().
ErrorJudge estimatedJudgeOf(const Observable& observable, const Ensemble& ensemble);

/// By QuantityMeasurement::bound. It throws an InputError for an obstacleToMeasurement().
ErrorJudge measuredJudgeOf(const Observable& observable, ReferenceSpan systems, const Job& job = {});

} // namespace p3m
