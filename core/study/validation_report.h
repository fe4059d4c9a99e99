#pragma once

#include "core/measure/comparison.h"
#include "core/study/estimate_report.h"

namespace p3m {

/// What one frame or seed gave.
struct SystemMeasurement {
    std::int64_t number = 0; ///< the frame, from 0, or the seed
    double energy = 0;
    double rmsForce = 0;
    std::vector<MeasuredPoint> curve;
    std::vector<EstimatePoint> estimated; ///< for this frame's own cell and charges
};

/// The estimates, with the errors measured against an Ewald sum. Every error in it is absolute.
struct ValidationReport {
    EstimateReport estimate;             ///< its curve is at the measured α; its warnings cover both
    std::vector<MeasuredPoint> measured; ///< the rms over `systems`
    std::vector<SystemMeasurement> systems;
    std::shared_ptr<const Reference> reference; ///< of the first system
    Inhomogeneity inhomogeneity{1, 1, 1};       ///< likewise
    Comparison comparison;
};

/// How a validation shows its results as they arrive. Both are called from worker threads.
struct ValidationListener {
    PointListener onPoint; ///< for the first system's points
    /// After each system, with the average so far.
    std::function<void(const SystemMeasurement&, const std::vector<MeasuredPoint>& average)> onSystem;
};

/// Measures each of measuredSystems() at `alphas`, or if that is empty along the scenario's range.
/// The method is resolved once, for the first of them.
ValidationReport validateScenario(Workbench& workbench, const Scenario& scenario,
                                  std::span<const double> alphas = {}, const Job& job = {},
                                  const ValidationListener& listener = {});

} // namespace p3m
