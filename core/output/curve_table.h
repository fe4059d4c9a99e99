#pragma once

#include "core/output/table.h"
#include "core/reports/validation_report.h"

// Curves as tables. With another quantity than the force, people see its columns alone.
namespace p3m {

Table curveTable(const EstimateReport& report);
Table curveTable(const ValidationReport& report);
/// Every frame's curve, one after another.
Table frameTable(const ValidationReport& report);

} // namespace p3m
