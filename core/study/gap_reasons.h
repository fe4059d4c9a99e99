#pragma once

#include "core/study/validation_report.h"

namespace p3m {

/// Measured over estimated is within 10% of 1, or within what chance allows for so many charges.
bool agreesWithEstimate(const ValidationReport& report, const std::optional<Measurement>& ratio);

/// Whole sentences on why the measured errors leave their estimates. None if both agree.
std::vector<std::string> reasonsForGaps(const ValidationReport& report);

} // namespace p3m
