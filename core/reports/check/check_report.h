#pragma once

#include "core/reports/check/advice.h"
#include "core/reports/tuning_report.h"

namespace p3m {

/// One stage as it is, and as it would be. Both are empty if it was not judged.
struct StageResult {
    std::optional<Assessment> present = {};
    std::optional<Assessment> proposed = {};
    Decision decision = Decision::keep;
    bool meetsTarget = true;
};

/// Whether a run is fine, and which settings would be better. Every force error in it is absolute. All but
/// `stages`, `changes` and `meetsTarget` is about the stage that the scenario picks.
struct CheckReport {
    EstimateReport estimate; ///< of the present settings; its notes cover the whole report
    std::shared_ptr<const Run> run;
    std::shared_ptr<const Reference> reference; ///< of the first frame
    std::size_t frames = 1;
    bool isAsInRun = true;         ///< false if the scenario overrides the method, α or prefactor
    bool isPerfectLattice = false; ///< see Assessment::judgedError
    bool isUnsound = false;        ///< see JudgedStage

    Assessment present;
    std::optional<Assessment> proposed; ///< empty where the advice is to change nothing
    std::optional<BetterAlpha> betterAlpha;
    Decision decision = Decision::keep;
    Goal goal;
    std::optional<Tuning> search;

    std::vector<StageResult> stages;  ///< the runs of Run::stages, or one
    std::optional<bool> meetsTarget;  ///< in every stage; empty without a target
    std::vector<EngineInput> changes; ///< one for each place in the input that sets a mesh, and should change
    EngineInput input;                ///< all their edits, and their lines if there is only one

    /// The stage that matters most: that with the worst grade, and then one that misses the target.
    std::size_t worstStage() const;
    /// What the engine believes of the present settings, if it says.
    std::optional<double> reportedError() const { return isAsInRun ? run->reportedError : std::nullopt; }
};

/// Assesses every stage of the run, the scenario's own with the scenario's settings. Then searches for
/// settings that meet the target. Without one they must be fine and no less accurate. It keeps what the
/// scenario locks, and the cutoff unless that is freed. Throws an InputError without a run, or if the target
/// is out of reach.
CheckReport checkOf(const Case& prepared, const Job& job = {}, Ranking ranking = Ranking::modelled);

/// The estimate, which must be of a run, has that run's own settings and system.
bool isAsInRun(const EstimateReport& estimate);

/// Throws an InputError that says what to give, unless the scenario has a run.
void requireRun(const Scenario& scenario);

inline CheckReport checkRun(Workbench& workbench, const Scenario& scenario, const Job& job = {},
                            Ranking ranking = Ranking::modelled) {
    requireRun(scenario);
    return checkOf(Case(workbench, scenario, job.silent()), job, ranking);
}

} // namespace p3m
