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
    /// The measured total at the estimated optimum, if it lies between the measured α.
    std::optional<Measurement> totalAtEstimatedBest;
    double promisedAtEstimatedBest = 0;     ///< the estimated total there, as the rms over the systems
    std::optional<Measurement> layers = {}; ///< for a slab
};

/// Errors below this share of the force are rounding: the Ewald sum itself is no more exact.
inline constexpr double measurementFloor = 1e-12;

/// What one frame or seed gave.
struct SystemMeasurement {
    std::int64_t number = 0; ///< the frame, from 0, or the seed
    Ensemble ensemble;
    double energy = 0;
    double rmsForce = 0;
    std::vector<MeasuredPoint> curve;
    std::vector<EstimatePoint> estimated; ///< for its own cell and charges, at the same α
};

/// Sets each system against its own estimate. All were measured at the same α, in any order, and `measured`
/// is their rms. `force` is the size of a typical force.
Comparison compareWithEstimate(std::span<const SystemMeasurement> systems,
                               std::vector<MeasuredPoint> measured, const Method& method,
                               double estimatedBestAlpha, double force, const Job& job = {});

/// The rms of the systems' estimates: what their average measurement should be.
std::vector<EstimatePoint> averageEstimateOf(std::span<const SystemMeasurement> systems);

} // namespace p3m
