#pragma once

#include "core/reports/validation_report.h"

namespace p3m {

/// What a validation says of the total error at one α.
struct ErrorAtAlpha {
    double total = 0;
    bool isInterpolated = false; ///< the α lies between those that were measured
    double relativeUncertainty = 0;
};

/// `estimated` is the estimate at that α, for the same system and method. Empty outside the measured α.
std::optional<ErrorAtAlpha> measuredErrorAt(const ValidationReport& report, const EstimatePoint& estimated);

} // namespace p3m
