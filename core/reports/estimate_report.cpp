#include "core/reports/estimate_report.h"

#include "core/support/number_text.h"
#include "core/support/parallel.h"

#include <algorithm>
#include <numbers>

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

EstimateReport estimateOf(const Case& prepared, const ForceScale& scale, std::span<const double> alphas,
                          const Job& job, Pace pace) {
    const Scenario& scenario = prepared.scenario();
    const Ensemble& ensemble = prepared.ensemble();
    EstimateReport report{.scenario = scenario,
                          .system = prepared.system(),
                          .method = prepared.method(),
                          .scale = scale,
                          .notes = prepared.system().notes};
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

    if (scenario.relative && prepared.lacksBonds(job.silent()))
        report.notes.push_back({NoteKind::missingBonds});
    const std::optional<Engine>& engine = scenario.method.engine;
    if (engine && scenario.quantity == Quantity::pressure)
        noteBackgroundPressure(*engine, report);
    const double width = meshCellOf(ensemble.cell, report.method).narrowestWidth();
    if (engine) // it has its own objection to a long cutoff, or none
        addSentences(NoteKind::engine, objectionsOf(*engine, report.method, ensemble.cell), report.notes);
    else if (report.method.cutoff > width / 2 * (1 + 1e-12))
        report.notes.push_back({NoteKind::longCutoff, {report.method.cutoff, width}});
    return report;
}

EstimateReport estimateScenario(Workbench& workbench, const Scenario& scenario,
                                std::span<const double> alphas, const Job& job, Pace pace) {
    const Case prepared(workbench, scenario, job, {.coversSeries = false});
    return estimateOf(prepared, prepared.scale(job), alphas, job, pace);
}

CostModel pricedFor(const Scenario& scenario, const SystemSummary& system, const CostModel& costs) {
    if (const auto run = runFor(scenario, system))
        return costs.forRun(*run);
    return scenario.method.engine ? costs.forEngine(*scenario.method.engine) : costs;
}

Setting settingOf(const EstimateReport& estimate) {
    return {estimate.method, estimate.chosen.alpha, estimate.chosen.total,
            pricedFor(estimate.scenario, estimate.system, CostModel(estimate.system.ensemble))
                .of(estimate.method)};
}

ExportRequest exportRequestOf(const EstimateReport& estimate, const Setting& setting) {
    return {.ensemble = estimate.system.ensemble,
            .method = setting.method,
            .alpha = setting.alpha,
            .error = setting.expectedTotal(),
            .errorIsMeasured = setting.measuredTotal.has_value(),
            .typicalForce = estimate.scale.force,
            .units = estimate.system.units,
            .epsilon = estimate.scenario.system.epsilon,
            .run = runFor(estimate.scenario, estimate.system)};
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

double backgroundPressureOf(Engine engine, const SystemSummary& system, double alpha) {
    const Ensemble& ensemble = system.ensemble;
    if (!recordOf(engine).virialOmitsBackground || !hasChargeBeyondRounding(ensemble.charges) ||
        ensemble.height)
        return 0;
    // The background's energy, −π(Σq)²/(2Vα²), over the volume.
    return unitsOf(system.units).pressureFactor * ensemble.prefactor * std::numbers::pi / 2 *
           squared(ensemble.charges.net / (ensemble.cell.volume() * alpha));
}

void noteBackgroundPressure(Engine engine, EstimateReport& report) {
    if (const double pressure = backgroundPressureOf(engine, report.system, report.chosen.alpha);
        pressure > 0)
        report.notes.push_back(
            {NoteKind::backgroundVirial,
             {report.chosen.alpha, pressure},
             {std::string(titleOf(engine)), std::string(unitsOf(report.system.units).pressure)}});
}

void noteReference(const Reference& reference, Notes& notes) {
    const auto real = [](std::size_t count) { return static_cast<double>(count); };
    if (reference.sampled())
        notes.push_back(
            {NoteKind::sampled,
             {real(reference.targets.size()), real(reference.charged.size()), reference.energyUncertainty}});
    if (reference.coincidentCharges > 0)
        notes.push_back(
            {NoteKind::coincident, {real(reference.coincidentCharges), reference.sampled() ? 1.0 : 0.0}});
}

} // namespace p3m
