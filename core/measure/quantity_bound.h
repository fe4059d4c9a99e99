#pragma once

#include "core/estimate/quantity_curve.h"
#include "core/measure/reference.h"

// Errors of the energy or the pressure that advice can rest on. See docs/theory.md.
namespace p3m {

/// The energy or the pressure, as an engine computes it and a user reads it.
struct Observable {
    Quantity quantity = Quantity::energy;
    CutoffShift potential = CutoffShift::truncated;
    double unitFactor = 1; ///< see unitFactorOf(). All that follows is in that unit.
};

/// A QuantityCurve's point in the observable's unit.
QuantityPoint inUnitOf(const Observable& observable, QuantityPoint point);

/// The rms if the two biases had the same sign. It has no dip where they cancel.
double boundOf(const QuantityPoint& point);

struct QuantityMeasurement {
    double alpha = 0;
    double error = 0; ///< P3M less exact. Of several systems it is the rms, and so has no sign.
    /// Each bias is that part as measured, or its mean over systems. Each deviation is that of random
    /// charges.
    QuantityPoint parts;
    /// The boundOf() the parts, for the worst system. It counts neither on two parts that cancel, nor on one
    /// that passes through 0 in this frame.
    double bound = 0;
};

/// Throws an InputError if there is an obstacleToMeasurement().
std::vector<QuantityMeasurement> measureWithBound(const Reference& reference, const Method& method,
                                                  std::span<const double> alphas,
                                                  const Observable& observable, const Job& job = {});

/// Of several systems that were measured at the same α.
std::vector<QuantityMeasurement>
combinedOverSystems(std::span<const std::vector<QuantityMeasurement>> systems);

} // namespace p3m
