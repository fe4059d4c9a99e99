#pragma once

#include "core/estimate/curve.h"

namespace p3m {

/// Whether the analytic estimate can be trusted here. Its series needs hα < 1, and the higher the order, the
/// further below 1. So it must also lie within a factor of 1.5 of the full estimate, which it approximates.
inline bool analyticHolds(const EstimatePoint& point) {
    constexpr double allowedFactor = 1.5;
    return point.analytic && point.analyticInRange && *point.analytic <= allowedFactor * point.full &&
           point.full <= allowedFactor * *point.analytic;
}

/// The α of an ascending curve from which on the analytic estimate never holds. Empty if it holds at the end.
inline std::optional<double> analyticLimitOf(std::span<const EstimatePoint> curve) {
    std::optional<double> limit;
    for (auto point = curve.rbegin(); point != curve.rend() && !analyticHolds(*point); ++point)
        limit = point->alpha;
    return limit;
}

} // namespace p3m
