#pragma once

#include "core/reports/check/check_report.h"

namespace p3m {

/// Whole sentences on the present settings: their error, what the engine believes, a slab's layers, the
/// energy and the pressure, and the target or what is usual.
std::vector<std::string> detailsOf(const CheckReport& report);

/// A line for each stage of a run that has several.
std::vector<std::string> describeStages(const CheckReport& report);
/// A line for each setting that was tried, and why it lost.
std::vector<std::string> describeTrials(const CheckReport& report);

/// "0.0081 kcal/mol/Å".
std::string forceInWords(const CheckReport& report, double force);
/// "3 atm".
std::string quantityInWords(const CheckReport& report, Quantity quantity, double amount);

} // namespace p3m
