#pragma once

#include "core/reports/estimate_report.h"
#include "core/tune/judges/measured_judge.h"

namespace p3m {

/// A setting, and what it delivers on the worst of the frames.
struct Assessment {
    Setting setting;
    Measurement error;
    /// Each is the largest of the frames, with its sign, in its unitOf(). A slab has no pressure, nor an
    /// energy if its exact forces are those of a sample.
    std::optional<double> energyError;
    std::optional<double> pressureError = {};
    double layers = 0; ///< a slab's part of `error`
};

Assessment withMeasuredForce(Setting setting, MeasuredSystems frames, const Job& job = {});

/// Adds the energy and the pressure, and Setting::quantity if the estimate's scenario is about one of them.
Assessment withMeasuredQuantities(Assessment checked, MeasuredSystems frames, const EstimateReport& estimate,
                                  const Job& job = {});

} // namespace p3m
