#pragma once

#include "core/reports/check/better_alpha.h"
#include "core/reports/check/decision.h"

namespace p3m {

/// What to do with the lines that one group of stages gets its mesh from.
struct GroupAdvice {
    Decision decision = Decision::keep;
    Goal goal = {};
    std::optional<Tuning> search = {}; ///< what was tried, whether it is proposed or not

    std::vector<Assessment> proposed = {}; ///< for each stage of the group; empty if nothing is
    std::optional<AccuracyRule> rule = {}; ///< if that is proposed, and no mesh
    EngineInput input = {};
    std::optional<BetterAlpha> betterAlpha = {};
    /// Where the platform is unknown: what is clearly faster still on a plain CPU.
    std::optional<Setting> onCpu = {};
};

/// Searches, and then decides. Timing fills in the present setting of the group's first stage. Throws an
/// InputError if the scenario's target is out of reach. `isOwn` says that this stage is the scenario's, as in
/// its run.
GroupAdvice adviseOn(StageGroup& group, const Scenario& scenario, bool isOwn, Ranking ranking,
                     const Job& job);

} // namespace p3m
