#pragma once

#include "core/workbench/system_series.h"
#include "core/tune/search/tuner.h"

namespace p3m {

/// What tuneScenario() works on, and its three ways to search. Each may throw OutOfReach.
struct TuningTask {
    Workbench& workbench;
    const SystemSeries& systems;
    const Scenario& scenario; ///< with the first of them
    const SystemSummary& system;
    const std::vector<Ensemble>& frames;
    const SearchSpace& space;
    double aim;                                           ///< see aimFor()
    std::shared_ptr<const Reference> firstReference = {}; ///< set by a tuning that measures

    /// For the force.
    Tuning onEstimates(const Job& job) const;
    Tuning onMeasurement(const Job& job);
    /// For the energy or the pressure.
    Tuning onQuantity(bool measured, const Job& job);
};

} // namespace p3m
