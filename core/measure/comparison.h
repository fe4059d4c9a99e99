#pragma once

#include "core/estimate/curve.h"
#include "core/measure/validation.h"

namespace p3m {

/// Measured over estimated. A part is missing if it is too small to measure.
struct Comparison {
    double alpha = 0; ///< where the two ratios are taken: the measured α nearest to the estimated optimum
    std::optional<Measurement> real; ///< against the exact mean over random systems
    std::optional<Measurement> reciprocal;
    OperatingPoint measuredBest;  ///< interpolated between the measured α
    bool bestIsBracketed = false; ///< else it is only the lowest measured point, at an end
    bool bestIsRounding = false;  ///< it lies below the measurementFloor, and is then not bracketed
    /// The measured total at the estimated optimum, if the measured α reach around it.
    std::optional<Measurement> totalAtEstimatedBest;
};

/// Errors below this share of the force are rounding: the Ewald sum itself is no more exact.
inline constexpr double measurementFloor = 1e-12;

/// Sets measured points, in any order, against the estimates. `force` is the size of a typical force.
Comparison compareWithEstimate(std::vector<MeasuredPoint> measured, const Ensemble& ensemble,
                               const Method& method, double estimatedBestAlpha, double force,
                               const Job& job = {});

} // namespace p3m
