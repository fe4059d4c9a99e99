#pragma once

#include "core/reports/check/better_alpha.h"
#include "core/reports/tuning_report.h"

namespace p3m {

/// How good a run's settings are, and which would be better. Every force error in it is absolute.
struct CheckReport {
    /// Of the present settings. Its warnings cover the whole report, but for what the run lists as
    /// unmodelled.
    EstimateReport estimate;
    std::shared_ptr<const Run> run;
    std::shared_ptr<const Reference> reference; ///< of the first frame
    std::size_t frames = 1;
    bool isAsInRun = true; ///< false if the scenario overrides the method, α or prefactor
    /// Errors then cancel by a symmetry that the first steps destroy, so the estimates for random charges
    /// count too: see judgedError().
    bool isPerfectLattice = false;
    /// The engine computes wrong forces with the present scheme, so that they must change whatever is
    /// measured.
    bool isUnsound = false;

    Assessment present;
    std::optional<Assessment> proposed; ///< empty where the advice is to change nothing
    EngineInput input;                  ///< the proposal's lines; empty without one
    /// Only without a proposal, and for a run's own settings that are judged by the measured force error.
    std::optional<BetterAlpha> betterAlpha;

    /// The measured error; for a perfect lattice, the estimated one if that is larger.
    double judgedError(const Assessment& checked) const;
    /// What must meet the target: judgedError(), or the bound on the scenario's other quantity.
    double judgedAmount(const Assessment& checked) const;
    /// Of the present settings. Empty without a target.
    std::optional<bool> meetsTarget() const;
    /// What the engine believes of the present settings, if it says.
    std::optional<double> reportedError() const { return isAsInRun ? run->reportedError : std::nullopt; }
};

/// Measures the scenario's settings, which are its run's unless they were changed. Then looks among the
/// schemes that the run can take for the cheapest settings that meet the target, or without one are as
/// accurate. It keeps what the scenario locks, and the cutoff unless that is freed. Throws an InputError
/// without a run, or if the target is out of reach.
CheckReport checkRun(Workbench& workbench, const Scenario& scenario, const Job& job = {},
                     Ranking ranking = Ranking::modelled);

/// The checked scenario with the proposal adopted and the present settings pinned, if there is a proposal.
/// A pin of an earlier check gives way.
Scenario withProposal(const CheckReport& report);

} // namespace p3m
