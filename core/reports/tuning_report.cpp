#include "core/reports/tuning_report.h"

#include "core/engines/acceptance.h"
#include "core/measure/quantity_errors.h"
#include "core/tune/timed_choice.h"
#include "core/tune/timing.h"

namespace p3m {
namespace {

Engine timedEngineOf(const Scenario& scenario) {
    if (!scenario.method.engine)
        throw InputError("Timing needs an engine to run the settings: give --engine lammps.");
    return *scenario.method.engine;
}

void addTuningNotes(const Case& prepared, TuningReport& report, const Job& job) {
    EstimateReport& estimate = report.estimate;
    const Setting& best = report.tuning.best;
    if (const auto& kept = report.keptCutoff; kept && kept->source != KeptCutoff::Source::run)
        estimate.notes.push_back({NoteKind::assumedCutoff,
                                  {kept->value, kept->source == KeptCutoff::Source::cell ? 1.0 : 0.0},
                                  {std::string(unitsOf(estimate.system.units).length)}});
    if (const auto engine = estimate.scenario.method.engine)
        for (const auto& sentence : {pairKernelWarningOf(*engine, best.alpha, best.method.cutoff),
                                     precisionWarningOf(*engine, exportRequestOf(estimate, best))})
            if (sentence)
                addSentences(NoteKind::engine, {*sentence}, estimate.notes);
    if (estimate.quantity)
        return noteQuantityFloor(estimate);
    // The errors in a liquid cancel too, but they go on doing so as it moves, and those in a lattice do not.
    if (const double overTarget = best.total / report.goal.target;
        overTarget > 4 && prepared.inhomogeneity(job).isLattice())
        estimate.notes.push_back({NoteKind::latticeCancels, {overTarget}});
    if (report.measuredSystems == 0 && !best.snapshotTotal && hasStructure(estimate.scenario.system))
        estimate.notes.push_back({NoteKind::assumesRandom});
}

} // namespace

TuningReport tuningOf(const Case& prepared, TuningBasis basis, const Job& wholeJob, Ranking ranking) {
    const Scenario& scenario = prepared.scenario();
    const bool timed = ranking == Ranking::timed;
    if (timed)
        requireTimeable(timedEngineOf(scenario));
    const Job job = wholeJob.part(0, timed ? 0.5 : 1);
    const bool isOfForce = scenario.quantity == Quantity::force;
    // A target below the rounding of doubles is refused without waiting for exact forces.
    const ForceScale roughScale = neighbourScaleOf(prepared.ensemble());
    const bool isHopeless =
        !scenario.target || (isOfForce && *scenario.target * (scenario.relative ? roughScale.force : 1) <
                                              1e-3 * roundingFloorOf(prepared.ensemble()));
    const bool measured =
        !isHopeless && (basis == TuningBasis::measured || (!isOfForce && hasStructure(scenario.system)));
    if (!isOfForce)
        requireNo(measured ? obstacleToMeasurement(prepared.method())
                           : obstacleToEstimate(prepared.method()));

    const std::vector<Ensemble> frames = prepared.ensembles(job.part(0, 0.1));
    const SearchSpace space = searchSpaceOf(scenario, prepared.system(), frames);
    requireValid(space);
    const Job scaling = job.part(0.1, 0.2);
    const ForceScale scale = isHopeless ? roughScale
                             : measured ? prepared.exactScale(scaling)
                                        : prepared.scale(scaling);

    TuningReport report;
    report.goal = goalOf(prepared, scale);
    report.keptCutoff = keptCutoffOf(scenario, prepared.system(), frames);
    References references;
    if (measured) {
        references = prepared.references(job.part(0.2, 0.4), isOfForce ? 0.5 * report.goal.aim : unbounded);
        report.reference = references.front();
        report.measuredSystems = references.size();
    } else {
        report.estimatedFrames = scenario.system.snapshot ? prepared.systems().size() : 1;
    }
    try {
        report.tuning =
            CaseSearch(prepared, report.goal, measured ? TuningBasis::measured : TuningBasis::estimated,
                       frames, references)
                .tune(space, job.part(0.4, 1));
    } catch (const OutOfReach& miss) {
        refuseTarget(miss, prepared, scale);
    }
    if (Setting& best = report.tuning.best; measured && !isOfForce)
        best.measuredTotal = worstOf(measureOnEach(best, references, job.silent())).total.value;
    if (timed)
        report.tuning = withFastestFirst(report.tuning, timedEngineOf(scenario),
                                         *prepared.configuration(job.silent()), wholeJob.part(0.5, 1));

    const Scenario tuned = withSetting(scenario, report.tuning.best);
    report.estimate = estimateOf(prepared.with(tuned.method, tuned.alpha), scale, {}, job.silent());
    addTuningNotes(prepared, report, job.silent());
    return report;
}

} // namespace p3m
