#pragma once

#include "core/workbench/workbench.h"

namespace p3m {

/// The errors of one frame, or of one seed of a generated system, as the scenario shows them.
struct FrameErrors {
    double number = 0;
    double real = 0;
    double reciprocal = 0;
    double total = 0;
    double estimated = 0;
};

using FrameSeries = std::vector<FrameErrors>;

struct FrameSeriesRequest {
    Scenario scenario; ///< its system, frames or seeds, and whether errors are relative
    Method method;
    double alpha = 0;
    bool operator==(const FrameSeriesRequest&) const = default;
};

/// Measures frame after frame at one α. `onPartial` gets the series so far whenever
/// isPartialResultDue().
FrameSeries measureFrameSeries(Workbench& workbench, const FrameSeriesRequest& request, const Job& job,
                               const std::function<void(const FrameSeries&)>& onPartial = {});

} // namespace p3m
