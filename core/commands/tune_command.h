#pragma once

#include "core/commands/invocation.h"
#include "core/output/report_json.h"
#include "core/reports/tuning_report.h"

namespace p3m {

// What check, tune and export share.

inline const OptionText measuredOption{
    "Options", "--measured", "",
    "Tune on the error measured against an Ewald sum, over --frames or --seeds if given"};
inline const OptionText timeOption{
    "Options", "--time", "", "Time the best few settings in the installed LAMMPS, and take the fastest"};
inline const OptionText verboseOption{"Options", "--verbose", "", "The details, and why each candidate lost"};

inline Ranking rankingOf(const Invocation& invocation) {
    return invocation.given.has("--time") ? Ranking::timed : Ranking::modelled;
}

/// Locks the settings that were given as options, beside those that a saved file locks.
Case prepareForTuning(Invocation& invocation);
TuningReport tuneAsInvoked(const Invocation& invocation, const Case& prepared);

} // namespace p3m
