#pragma once

#include "core/output/report_json.h"
#include "core/reports/check/check_report.h"

namespace p3m {

std::string textOf(const CheckReport& report, bool isVerbose);
Json jsonOf(const CheckReport& report);
/// All but those on what is left out, which stand in the answer itself.
std::vector<std::string> warningsOf(const CheckReport& report);

} // namespace p3m
