#include "core/reports/case_search.h"

#include "core/measure/quantity_errors.h"
#include "core/reports/snapshot_report.h"
#include "core/reports/tuning_space.h"
#include "core/tune/judges/frames_judge.h"
#include "core/tune/judges/quantity_judge.h"
#include "core/tune/judges/snapshot_judge.h"

namespace p3m {

CaseSearch::CaseSearch(const Case& prepared, const Goal& goal, TuningBasis basis,
                       std::vector<Ensemble> frames, References references)
    : case_(prepared), goal_(goal), basis_(basis), frames_(std::move(frames)),
      references_(std::move(references)) {}

bool CaseSearch::usesSnapshot(const Job& job) const {
    // At the rounding of doubles a snapshot's own sums tell nothing.
    return basis_ == TuningBasis::estimated && goal_.isOfForce() &&
           goal_.aim >= 1e4 * roundingFloorOf(case_.ensemble()) && case_.systems().size() == 1 &&
           case_.followsSnapshot(job.silent());
}

SearchSpace CaseSearch::withGap(const SearchSpace& space, const Job& job) const {
    LayerGauge gauge;
    if (basis_ == TuningBasis::measured)
        gauge = [&](const Slab& slab) { return worstLayerError(references_, slab, job); };
    else if (usesSnapshot(job))
        gauge = [&](const Slab& slab) { return case_.layerError(slab, job.silent()); };
    return withChosenGap(space, case_.scenario(), case_.system(), frames_, goal_.aim, gauge);
}

JudgedSpace CaseSearch::judged(const SearchSpace& space, const Job& job) const {
    const Job quiet = job.silent();
    if (!goal_.isOfForce() && basis_ == TuningBasis::estimated)
        return {space, estimatedJudgeOf(goal_.observable, case_.ensemble())};
    if (!goal_.isOfForce())
        return {inNarrowestCell(space, references_), measuredJudgeOf(goal_.observable, references_, quiet)};
    if (basis_ == TuningBasis::measured)
        return {inNarrowestCell(space, references_),
                measuredJudgeOf(references_, space.slab, snapshotHintsOf(case_, space.slab, quiet), quiet)};
    if (basis_ == TuningBasis::largerOfBoth)
        return judgedOnLattice(space, frames_, measuredJudgeOf(references_, space.slab, {}, quiet));
    if (!usesSnapshot(job))
        return judgedOnFrames(space, frames_);
    return {space, snapshotJudgeOf(case_.snapshotEstimate(space.slab, quiet),
                                   CostModel::ofCharges(chargedPart(*case_.configuration(quiet)),
                                                        space.slab.has_value(), quiet))};
}

Tuning CaseSearch::tune(const SearchSpace& space, const Job& job) const {
    const SearchSpace chosen = withGap(space, job);
    // The estimate for the random charges of one cell is what the search itself runs on, so it needs no
    // judge.
    if (basis_ == TuningBasis::estimated && goal_.isOfForce() && frames_.size() == 1 && !usesSnapshot(job))
        return p3m::tune(chosen, goal_.aim, job);
    JudgedSpace only = judged(chosen, job);
    only.judge.costs = pricedFor(case_.scenario(), case_.system(), only.judge.costs);
    return tuneWith(std::array{only}, {goal_.aim}, job);
}

} // namespace p3m
