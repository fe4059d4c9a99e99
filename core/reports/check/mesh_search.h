#pragma once

#include "core/reports/check/demand.h"

namespace p3m {

// The search for one mesh and α that serve all stages of a group.

/// A space for each scheme that may be advised for the run, within what the scenario locks. The cutoff
/// belongs to the force field, and stays unless it is freed.
std::vector<SearchSpace> advisedSpaces(const JudgedStage& stage, const Scenario& scenario,
                                       const std::optional<Platform>& platform);

/// The winner meets the demand, unless it costs `usefulBelow` or more. Throws OutOfReach if nothing does.
Tuning searchMeshes(const std::vector<SearchSpace>& spaces, const Demand& demand, double usefulBelow,
                    Ranking ranking, const Job& job);

/// Times the first few settings of a search, and `present` beside them. Gives the fastest that meets the
/// demand.
std::optional<Setting> fastestOf(const Tuning& tuning, const Demand& demand, Setting& present,
                                 const Job& job);

} // namespace p3m
