#pragma once

#include "core/reports/tuning_report.h"

namespace p3m {

/// One sentence on the best setting and what it delivers.
std::string summaryOf(const TuningReport& report);

/// A line for each setting that a search tried, and why it lost to the winner. Without one, none was taken.
std::vector<std::string> describeTrials(const Tuning& tuning, double aim,
                                        const std::optional<Setting>& winner, double divisor);

/// "mesh, cutoff", or "nothing".
std::string describe(const Locks& locks);

} // namespace p3m
