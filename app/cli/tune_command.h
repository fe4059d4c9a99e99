#pragma once

#include "app/cli/command.h"
#include "app/cli/report_json.h"
#include "core/reports/tuning_report.h"

// What check, tune and export share.
namespace p3m::cli {

CommandOption measuredOption();
CommandOption timeOption();
Ranking rankingOf(const Invocation& invocation);

/// Keeps the settings that were given as options, and those that a saved file locks.
TuningReport tuneAsInvoked(Invocation& invocation);

/// Adds `tuned` to the JSON of its estimate, and puts the verdict on the tuned setting in place of that
/// one's.
void addTuning(const TuningReport& report, const std::optional<SnapshotCurve>& snapshot, Json& whole);

} // namespace p3m::cli
