#include "core/reports/estimate_report.h"

#include "core/reports/tuning_space.h"
#include "core/support/number_text.h"
#include "core/support/parallel.h"
#include "core/workbench/warnings.h"

#include <algorithm>

namespace p3m {
namespace {

/// All but `curve` and `chosen`, which depend on the optimum.
QuantityEstimate optimumOfQuantity(const EstimateReport& report, const Observable& observable,
                                   const Job& job) {
    QuantityEstimate estimate{obstacleToEstimate(report.method)};
    if (!estimate.obstacle)
        estimate.optimum =
            inUnitOf(observable, QuantityCurve(report.system.ensemble, report.method, observable.quantity,
                                               Precision::standard, observable.potential)
                                     .optimum(job));
    return estimate;
}

void addQuantity(EstimateReport& report, const ErrorCurve& forces, Pace pace, const Job& job) {
    const Observable observable = observableOf(report.scenario, report.system);
    QuantityEstimate& estimate = report.quantity.emplace(optimumOfQuantity(report, observable, job));
    if (estimate.obstacle)
        return;
    report.chosen = forces.at(report.scenario.alpha.value_or(report.bestAlpha()), job);
    const auto curveWith = [&](Precision precision) {
        return QuantityCurve(report.system.ensemble, report.method, observable.quantity, precision,
                             observable.potential);
    };
    estimate.chosen = inUnitOf(observable, curveWith(Precision::standard).at(report.chosen.alpha, job));
    for (const QuantityPoint& point :
         curveWith(pace == Pace::live ? Precision::rough : Precision::standard).along(alphasOf(report), job))
        estimate.curve.push_back(inUnitOf(observable, point));
}

} // namespace

Observable observableOf(const Scenario& scenario, const SystemSummary& system) {
    Observable observable{scenario.quantity, CutoffShift::truncated,
                          unitFactorOf(scenario.quantity, unitsOf(system.units))};
    if (const auto run = runFor(scenario, system))
        observable.potential = run->potential;
    else if (scenario.method.engine)
        observable.potential = recordOf(*scenario.method.engine).potential;
    return observable;
}

bool needsExactForces(const Scenario& scenario) {
    return scenario.relative && !scenario.relativeToNeighbours &&
           (scenario.system.snapshot || !scenario.system.sums);
}

ForceScale forceScaleOf(Workbench& workbench, const Scenario& scenario, const Job& job) {
    return needsExactForces(scenario) ? workbench.forceScale(scenario.system, job)
                                      : neighbourScaleOf(workbench.summary(scenario.system, job).ensemble);
}

std::string EstimateReport::errorUnit() const {
    return scenario.relative ? "relative to " + std::string(scale.label())
                             : std::string(unitsOf(system.units).force);
}

std::string EstimateReport::targetUnit() const {
    return scenario.quantity == Quantity::force
               ? errorUnit()
               : std::string(unitOf(scenario.quantity, unitsOf(system.units)));
}

double EstimateReport::bestAlpha() const {
    return quantity && !quantity->obstacle && !hasStructure(scenario.system) ? quantity->optimum.alpha
                                                                             : optimum.alpha;
}

std::vector<double> alphasOf(const EstimateReport& report) {
    std::vector<double> alphas;
    alphas.reserve(report.curve.size());
    for (const EstimatePoint& point : report.curve)
        alphas.push_back(point.alpha);
    return alphas;
}

AlphaRange rangeAround(double bestAlpha, int count) {
    const double step = rounded(1.4 * bestAlpha / std::max(count - 1, 1), 2);
    const double first = std::max(1.0, std::round(0.4 * bestAlpha / step));
    return {rounded(first * step, 12), rounded((first + count - 1) * step, 12), count};
}

EstimateReport estimateScenario(Workbench& workbench, const Scenario& scenario,
                                std::span<const double> alphas, const Job& job, Pace pace) {
    requireValid(scenario);
    EstimateReport report{scenario, workbench.summary(scenario.system, job)};
    const Ensemble& ensemble = report.system.ensemble;
    report.method = resolveMethod(scenario.method, ensemble);
    const std::vector<double> given = alphas.empty() && scenario.alphaRange
                                          ? scenario.alphaRange->values()
                                          : std::vector(alphas.begin(), alphas.end());
    // A skewed cell takes four times as long at every α, and any cell does from about hα = 0.6 on.
    const bool isRough = pace == Pace::live && !ensemble.cell.isOrthorhombic();
    const bool endsCoarse = pace == Pace::live && !given.empty() &&
                            std::ranges::max(given) * largestSpacing(meshCellOf(ensemble.cell, report.method),
                                                                     report.method.mesh) >
                                0.6;
    const ErrorCurve curve(ensemble, report.method, isRough ? Precision::rough : Precision::standard);
    const ErrorCurve plotted =
        endsCoarse && !isRough ? ErrorCurve(ensemble, report.method, Precision::rough) : curve;
    parallelInvoke(
        [&] {
            report.curve = plotted.along(given, job);
            report.crossing = curve.crossing(job);
        },
        [&] {
            report.optimum = curve.optimum(RealSpaceFormula::kolafaPerram, job);
            report.chosen = curve.at(scenario.alpha.value_or(report.optimum.alpha), job);
        });
    if (given.empty())
        report.curve = plotted.along(rangeAround(report.optimum.alpha, 29).values(), job);
    if (scenario.quantity != Quantity::force)
        addQuantity(report, curve, pace, job);
    if (scenario.ewaldWaveCutoff)
        for (const EstimatePoint& point : report.curve)
            report.ewaldReciprocal.push_back(
                ewaldReciprocalError(ensemble, *scenario.ewaldWaveCutoff, point.alpha));

    report.scale = forceScaleOf(workbench, scenario, job);
    report.warnings = report.system.warnings;
    if (scenario.relative)
        warnOfMissingBonds(workbench.lacksBonds(scenario.system, job.silent()), report.warnings);
    if (scenario.quantity == Quantity::pressure && scenario.method.engine)
        warnOfBackgroundVirial(*scenario.method.engine, ensemble, report.chosen.alpha, report.system.units,
                               report.warnings);
    if (!scenario.method.engine) // an engine has its own objection, or none
        warnOfLongCutoff(meshCellOf(ensemble.cell, report.method), report.method.cutoff, report.warnings);
    if (scenario.method.engine)
        for (std::string& objection : objectionsOf(*scenario.method.engine, report.method, ensemble.cell))
            report.warnings.push_back(std::move(objection));
    return report;
}

} // namespace p3m
