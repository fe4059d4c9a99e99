#pragma once

#include "core/reports/estimate_report.h"

namespace p3m {

/// Names that tell curves apart by all that differs between them, such as "box 12, order 3". A curve alone is
/// named by its mesh, order and cutoff.
std::vector<std::string> distinguishingNames(std::span<const EstimateReport* const> curves);

/// Whether distinguishingNames() could have given the curve this name. Otherwise a person did.
bool isAutomaticName(std::string_view name, const EstimateReport& curve);

} // namespace p3m
