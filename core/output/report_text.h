#pragma once

#include "core/output/curve_table.h"
#include "core/output/verdict.h"

// Reports as text for people.
namespace p3m {

/// Lines on the file, the charges, the cell and the units.
std::string textOf(const Inspection& inspection);
std::string textOf(const SystemSummary& system);
std::string textOf(const Verdict& verdict);
std::string textOf(const EstimateReport& report);
std::string textOf(const ValidationReport& report);

} // namespace p3m
