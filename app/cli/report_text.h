#pragma once

#include "app/cli/curve_table.h"
#include "core/output/verdict.h"

// Reports as text for people.
namespace p3m::cli {

/// Lines on the file, the charges, the cell and the units.
std::string textOf(const Inspection& inspection);
std::string textOf(const SystemSummary& system);
std::string textOf(const Verdict& verdict);
std::string textOf(const EstimateReport& report);
std::string textOf(const ValidationReport& report);

/// The report's own, and one on guessed units, which the window asks for instead.
std::vector<std::string> warningsOf(const Inspection& inspection);
std::vector<std::string> warningsOf(const EstimateReport& report);

} // namespace p3m::cli
