#pragma once

#include "core/reports/check/assessment.h"

namespace p3m {

/// Searches every scheme that may be advised for the run, within what the scenario locks. The winner has been
/// assessed, unless it costs `usefulBelow` or more. Throws OutOfReach if nothing meets the goal.
Tuning searchForRun(Assessor& assessor, const Goal& goal, double usefulBelow, Ranking ranking,
                    const Job& job);

/// Times the first few settings of the search, and `present` beside them. Gives the fastest that meets the
/// goal.
std::optional<Setting> fastestOf(const Tuning& tuning, Assessor& assessor, const Goal& goal, Setting& present,
                                 const Job& job);

} // namespace p3m
