#pragma once

#include "core/output/report_json.h"
#include "core/output/table.h"
#include "core/reports/tuning_report.h"

namespace p3m {

Table settingTable(const TuningReport& report);
std::string textOf(const TuningReport& report, bool isVerbose);

/// Adds `tuned` to the JSON of its estimate, and puts the verdict on the tuned setting in place of that
/// one's.
void addTuning(const TuningReport& report, const std::optional<SnapshotCurve>& snapshot, Json& whole);

} // namespace p3m
