#pragma once

#include "core/reports/goal.h"
#include "core/tune/judges/measured_judge.h"

namespace p3m {

/// Which error must meet the target.
enum class TuningBasis {
    estimated,    ///< that of the snapshot, if one system follows it; else that of random charges
    measured,     ///< on all systems, with a margin for their scatter
    largerOfBoth, ///< for the force in a perfect lattice
};

/// What picks among the few best settings: the cost model, or timing them in the installed engine.
enum class Ranking { modelled, timed };

/// The one way in which `tune` and `check` choose a judge and a slab's gap for a goal.
class CaseSearch {
public:
    /// `references` are needed unless the basis is the estimate. The case must outlive the search.
    CaseSearch(const Case& prepared, const Goal& goal, TuningBasis basis, std::vector<Ensemble> frames,
               References references);

    /// For a slab, the space with a gap that suits the goal.
    SearchSpace withGap(const SearchSpace& space, const Job& job) const;
    JudgedSpace judged(const SearchSpace& space, const Job& job) const;
    /// Throws OutOfReach if nothing in the space meets the goal.
    Tuning tune(const SearchSpace& space, const Job& job) const;

private:
    bool usesSnapshot(const Job& job) const;

    const Case& case_;
    Goal goal_;
    TuningBasis basis_;
    std::vector<Ensemble> frames_;
    References references_;
};

} // namespace p3m
