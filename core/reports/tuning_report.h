#pragma once

#include "core/reports/case_search.h"
#include "core/reports/tuning_space.h"

namespace p3m {

/// What tuning a scenario gave. Every force error in it is absolute.
struct TuningReport {
    EstimateReport estimate; ///< of the scenario with the best setting adopted; its notes cover both
    Tuning tuning;
    Goal goal;
    std::size_t measuredSystems = 0; ///< frames or seeds; 0 when tuned on the estimates
    std::size_t estimatedFrames = 0; ///< 0 when tuned on a measurement
    std::optional<KeptCutoff> keptCutoff = {};
    std::shared_ptr<const Reference> reference = {}; ///< of the first system, if that was measured
};

/// Tunes to the scenario's target, which must hold on each system of the case. The energy and the pressure of
/// a system that hasStructure() are always measured.
/// Throws an InputError without a target, or with the best error within reach if none meets it.
TuningReport tuningOf(const Case& prepared, TuningBasis basis, const Job& job = {},
                      Ranking ranking = Ranking::modelled);

inline TuningReport tuneScenario(Workbench& workbench, const Scenario& scenario, TuningBasis basis,
                                 const Job& job = {}, Ranking ranking = Ranking::modelled) {
    return tuningOf(Case(workbench, scenario, job.silent()), basis, job, ranking);
}

} // namespace p3m
