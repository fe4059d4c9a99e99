#include "core/reports/tuning_report.h"

#include "core/reports/export_report.h"
#include "core/reports/tuning_task.h"
#include "core/support/number_text.h"
#include "core/support/rounding.h"
#include "core/tune/judges/quantity_judge.h"
#include "core/tune/timed_choice.h"
#include "core/tune/timing.h"

namespace p3m {
namespace {

Engine timedEngineOf(const Scenario& scenario) {
    if (!scenario.method.engine)
        throw InputError("Timing needs an engine to run the settings: give --engine lammps.");
    return *scenario.method.engine;
}

std::string assumedCutoffWarning(const KeptCutoff& kept, UnitSystem units) {
    return "The cutoff belongs to the force field, so it is kept at " + formatNumber(kept.value, 6) + " " +
           std::string(unitsOf(units).length) +
           (kept.source == KeptCutoff::Source::cell ? ", the most that this cell allows"
                                                    : ", a usual value") +
           ". Set your own (--cutoff), or let it move (--free-cutoff).";
}

void addTuningWarnings(Workbench& workbench, TuningReport& report, const Job& job) {
    EstimateReport& estimate = report.estimate;
    const SystemSettings& system = estimate.scenario.system;
    if (report.keptCutoff && report.keptCutoff->source != KeptCutoff::Source::run)
        estimate.warnings.push_back(assumedCutoffWarning(*report.keptCutoff, estimate.system.units));
    if (const auto engine = estimate.scenario.method.engine) {
        const Setting& best = report.tuning.best;
        for (const auto& warning : {pairKernelWarningOf(*engine, best.alpha, best.method.cutoff),
                                    precisionWarningOf(*engine, exportRequestOf(estimate, best))})
            if (warning)
                estimate.warnings.push_back(*warning);
    }
    if (estimate.quantity)
        return warnOfQuantityFloor(estimate);
    // A liquid's errors cancel too, but go on doing so as it moves.
    if (const double overTarget = report.tuning.best.total / report.target;
        overTarget > 4 && workbench.inhomogeneity(system, job).isLattice())
        estimate.warnings.push_back(
            "The charges lie on a lattice, where errors cancel. At random places they "
            "would miss the target " +
            formatNumber(overTarget, 2) +
            " times over with this setting. If this is an ordered start that will "
            "melt, tune on frames of the run itself.");
    if (report.measuredSystems == 0 && !report.tuning.best.snapshotTotal && hasStructure(system))
        estimate.warnings.emplace_back(
            "The estimates hold for charges at random places, and this system's error "
            "can be several times theirs. Tune on the measured error to be sure.");
}

std::string errorOfTuned(const TuningReport& report) {
    const EstimateReport& estimate = report.estimate;
    const Setting& best = report.tuning.best;
    if (!best.quantity)
        return "ΔF is " + formatNumber(best.expectedTotal() / estimate.divisor()) + " " +
               estimate.errorUnit();
    return "the " + std::string(nameOf(estimate.scenario.quantity)) + "'s error is within " +
           formatNumber(best.quantity->bound) + " " + estimate.targetUnit();
}

} // namespace

std::string TuningReport::summary() const {
    const Setting& best = tuning.best;
    std::string text = "With " + describe(best.method) + " and α = " + formatNumber(best.alpha, 6) + ", " +
                       errorOfTuned(*this);
    if (measuredSystems > 1)
        text += ", as measured on the worst of " + std::to_string(measuredSystems) +
                (estimate.scenario.system.snapshot ? " frames" : " seeds");
    else if (estimatedFrames > 1)
        text += ", as estimated for the worst of " + std::to_string(estimatedFrames) + " frames";
    else if (best.snapshotTotal)
        text += ", as estimated for this snapshot";
    else
        text += measuredSystems == 1 ? ", as measured" : ", as estimated";
    return text + "; the target is " + formatNumber(target / estimate.divisor()) + ".";
}

double aimFor(double target, const Scenario& scenario, const SystemSummary& system) {
    const auto run = runFor(scenario, system);
    const double floor = run && scenario.quantity == Quantity::force
                             ? run->errorFloor * system.ensemble.prefactor / run->prefactor
                             : 0;
    if (floor >= target)
        throw InputError(
            "The target is out of reach. " + std::string(titleOf(run->engine)) +
            " subtracts excluded pairs with an erfc of its own, which here leaves an error of roughly " +
            formatNumber(floor, 1) + " " + std::string(unitsOf(system.units).force) + ", " +
            formatNumber(floor / target, 2) +
            " times the target. No mesh removes that, so raise the target.");
    // Where the floor takes nearly all, a finer mesh buys nothing, and the export warns of it.
    return target * std::sqrt(std::max(1 - squared(floor / target), 0.25));
}

void warnOfQuantityFloor(EstimateReport& estimate) {
    const Scenario& scenario = estimate.scenario;
    if (scenario.quantity == Quantity::force || !scenario.method.engine || !scenario.target)
        return;
    // A polynomial erfc, a table and floats each err by about 1e-7 of every pair's energy, and not at random.
    const double floor =
        3e-7 * typicalSizeOf(observableOf(scenario, estimate.system), estimate.system.ensemble);
    if (*scenario.target < 3 * floor)
        estimate.warnings.push_back(std::string(titleOf(*scenario.method.engine)) +
                                    " may not deliver this target: its own erfc and precision can add " +
                                    formatNumber(floor, 1) + " " + estimate.targetUnit() + ".");
}

void refuseTarget(const OutOfReach& miss, const EstimateReport& estimate) {
    std::string remedy;
    if (miss.cause() == OutOfReach::Cause::imageLayers)
        remedy = estimate.scenario.locks.slab
                     ? " Raise the slab factor, or let tuning choose it (--slab auto)."
                     : " The run cannot pad its cell, so make its box taller.";
    else if (miss.liesInSettings() && estimate.scenario.locks != Locks{})
        remedy = " Raise the target, or unlock a setting.";
    else if (miss.liesInSettings() && keptCutoffOf(estimate.scenario, estimate.system))
        remedy = " Raise the target, or let the cutoff move (--free-cutoff).";
    throw InputError("The target " + formatNumber(estimate.scenario.target.value_or(0)) +
                     " is out of reach. The best error within reach is " +
                     formatNumber(roundedUp(1.001 * miss.bestError() / estimate.divisor(), 2)) + " " +
                     estimate.targetUnit() + ", " + miss.causeInWords() + "." + remedy);
}

Setting settingOf(const EstimateReport& estimate) {
    return {estimate.method, estimate.chosen.alpha, estimate.chosen.total,
            CostModel(estimate.system.ensemble).of(estimate.method)};
}

double usualTargetOf(const EstimateReport& estimate) {
    const Ensemble& ensemble = estimate.system.ensemble;
    const double size = estimate.quantity
                            ? 0.1 * typicalSizeOf(observableOf(estimate.scenario, estimate.system), ensemble)
                        : estimate.scenario.relative ? 1
                                                     : ensemble.neighbourForce();
    return rounded(1e-4 * std::pow(10.0, std::round(std::log10(size))), 1);
}

Scenario withSetting(Scenario scenario, const Setting& setting) {
    // An engine's influence function must not outlast the choice of that engine.
    const Influence own = scenario.method.influence;
    scenario.method.adopt(setting.method);
    if (scenario.method.engine)
        scenario.method.influence = own;
    scenario.alpha = setting.alpha;
    return scenario;
}

TuningReport tuneScenario(Workbench& workbench, const Scenario& scenario, TuningBasis basis,
                          const Job& wholeJob, Ranking ranking) {
    requireValid(scenario);
    const bool timed = ranking == Ranking::timed;
    if (timed)
        requireTimeable(timedEngineOf(scenario));
    const Job job = wholeJob.part(0, timed ? 0.5 : 1);
    if (!scenario.target)
        throw InputError("Tuning needs a target: the rms " + std::string(nameOf(scenario.quantity)) +
                         " error to reach.");
    const bool isOfForce = scenario.quantity == Quantity::force;
    const bool measured = basis == TuningBasis::measured || (!isOfForce && hasStructure(scenario.system));
    const SystemSeries systems(workbench, scenario, job.silent());
    Scenario first = scenario;
    first.system = systems.front();
    const SystemSummary system = workbench.summary(first.system, job.silent());
    const Ensemble& ensemble = system.ensemble;
    const std::vector<Ensemble> frames = ensemblesOf(workbench, systems, job.part(0, 0.1));
    const SearchSpace space = searchSpaceOf(first, system, frames);
    requireValid(space);

    TuningReport report;
    report.keptCutoff = keptCutoffOf(first, system, frames);
    // A target below the rounding of doubles is refused without waiting for exact forces.
    const bool hopeless =
        isOfForce && *scenario.target * (scenario.relative ? ensemble.neighbourForce() : 1) <
                         1e-3 * roundingFloorOf(ensemble);
    first.relativeToNeighbours = first.relativeToNeighbours || hopeless;
    const ForceScale scale = measured && !hopeless ? workbench.forceScale(first.system, job.part(0.1, 0.2))
                                                   : forceScaleOf(workbench, first, job.part(0.1, 0.2));
    report.target = *scenario.target * (scenario.relative ? scale.force : 1);
    TuningTask task{workbench, systems, first, system, frames, space, aimFor(report.target, first, system)};
    if (measured && !hopeless)
        report.measuredSystems = systems.size();
    else
        report.estimatedFrames = first.system.snapshot ? systems.size() : 1;
    try {
        const Job searching = job.part(0.2, 1);
        report.tuning = !isOfForce                   ? task.onQuantity(measured, searching)
                        : report.measuredSystems > 0 ? task.onMeasurement(searching)
                                                     : task.onEstimates(searching);
    } catch (const OutOfReach& miss) {
        refuseTarget(miss, {.scenario = first, .system = system, .scale = scale});
    }
    report.reference = task.firstReference;
    if (timed)
        report.tuning =
            withFastestFirst(report.tuning, timedEngineOf(scenario),
                             *workbench.configuration(first.system, job.silent()), wholeJob.part(0.5, 1));
    report.estimate = estimateScenario(workbench, withSetting(first, report.tuning.best), {}, job.silent());
    report.estimate.scale = scale;
    addTuningWarnings(workbench, report, job.silent());
    return report;
}

std::string describe(const Locks& locks) {
    std::string names;
    for (const auto& [locked, name] :
         {std::pair{locks.mesh, "mesh"}, std::pair{locks.order, "order"}, std::pair{locks.cutoff, "cutoff"},
          std::pair{locks.alpha, "α"}, std::pair{locks.slab, "slab factor"}})
        if (locked)
            names += std::string(names.empty() ? "" : ", ") + name;
    return names.empty() ? "nothing" : names;
}

std::string formatSeconds(double seconds) {
    if (seconds >= 1)
        return formatNumber(seconds) + " s";
    return seconds >= 1e-3 ? formatNumber(1e3 * seconds) + " ms" : formatNumber(1e6 * seconds) + " µs";
}

} // namespace p3m
