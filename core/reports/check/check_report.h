#pragma once

#include "core/reports/check/better_alpha.h"
#include "core/reports/check/decision.h"
#include "core/reports/tuning_report.h"

namespace p3m {

/// How good a run's settings are, and which would be better. Every force error in it is absolute.
struct CheckReport {
    /// Of the present settings. Its notes cover the whole report.
    EstimateReport estimate;
    std::shared_ptr<const Run> run;
    std::shared_ptr<const Reference> reference; ///< of the first frame
    std::size_t frames = 1;
    bool isAsInRun = true; ///< false if the scenario overrides the method, α or prefactor
    /// Errors then cancel by a symmetry that the first steps destroy, so the estimates for random charges
    /// count too: see Assessment::judgedError.
    bool isPerfectLattice = false;
    /// The engine computes wrong forces with the present scheme, so that they must change whatever is
    /// measured.
    bool isUnsound = false;

    Assessment present;
    std::optional<Assessment> proposed; ///< empty where the advice is to change nothing
    EngineInput input;                  ///< the proposal's lines; empty without one
    /// Only without a proposal, and for a run's own settings that are judged by the measured force error.
    std::optional<BetterAlpha> betterAlpha;

    Decision decision = Decision::keep;
    Goal goal;                       ///< the target, or else the present error
    std::optional<Tuning> search;    ///< what was found, whether it is proposed or not
    std::optional<bool> meetsTarget; ///< of the present settings; empty without a target

    /// What the engine believes of the present settings, if it says.
    std::optional<double> reportedError() const { return isAsInRun ? run->reportedError : std::nullopt; }
};

/// Measures the scenario's settings, which are its run's unless they were changed. Then looks among the
/// schemes that the run can take for the cheapest settings that meet the target, or without one are as
/// accurate. It keeps what the scenario locks, and the cutoff unless that is freed. Throws an InputError
/// without a run, or if the target is out of reach.
CheckReport checkOf(const Case& prepared, const Job& job = {}, Ranking ranking = Ranking::modelled);

/// Throws an InputError that says what to give, unless the scenario has a run.
void requireRun(const Scenario& scenario);

inline CheckReport checkRun(Workbench& workbench, const Scenario& scenario, const Job& job = {},
                            Ranking ranking = Ranking::modelled) {
    requireRun(scenario);
    return checkOf(Case(workbench, scenario, job.silent()), job, ranking);
}

/// The checked scenario with the proposal adopted and the present settings pinned, if there is a proposal.
/// A pin of an earlier check gives way.
Scenario withProposal(const CheckReport& report);

} // namespace p3m
