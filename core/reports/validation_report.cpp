#include "core/reports/validation_report.h"

#include "core/forces/mesh_sum.h"
#include "core/measure/quantity_errors.h"
#include "core/support/number_text.h"
#include "core/support/parallel.h"

#include <algorithm>

namespace p3m {
namespace {

/// Cuts a curve after its first points, and gives the rest.
std::vector<MeasuredPoint> extracted(std::vector<MeasuredPoint>& curve, std::size_t keptCount) {
    std::vector<MeasuredPoint> rest(curve.begin() + static_cast<std::ptrdiff_t>(keptCount), curve.end());
    curve.resize(keptCount);
    return rest;
}

/// `found.systems` come with the chosen α at their end, if that is no point of the curve.
void summarise(QuantityValidation& found, std::size_t curveSize, double chosenAlpha) {
    found.curve = combinedOverSystems(found.systems);
    for (const QuantityMeasurement& point : found.curve)
        if (point.alpha == chosenAlpha)
            found.atChosenAlpha = point;
    found.curve.resize(curveSize);
    for (std::vector<QuantityMeasurement>& own : found.systems)
        own.resize(curveSize);
    if (found.curve.empty())
        return;
    const QuantityMeasurement best = std::ranges::min(found.curve, {}, &QuantityMeasurement::bound);
    const auto [lowest, highest] = std::ranges::minmax(found.curve, {}, &QuantityMeasurement::alpha);
    found.best = best;
    found.bestIsBracketed = lowest.alpha < best.alpha && best.alpha < highest.alpha;
}

void addVirial(ValidationReport& report, QuantityValidation& found, const Job& job) {
    if (const auto obstacle = obstacleToVirial(report.reference->interaction))
        report.estimate.notes.push_back({NoteKind::noVirial, {static_cast<double>(*obstacle)}});
    else
        found.virial = exactVirial(*report.reference, job);
}

void compareAndNote(const Case& prepared, ValidationReport& report, const Job& job) {
    EstimateReport& estimate = report.estimate;
    double meanSquare = 0;
    for (const SystemMeasurement& system : report.systems)
        meanSquare += squared(system.rmsForce) / static_cast<double>(report.systems.size());
    const double force = std::max(std::sqrt(meanSquare), prepared.ensemble().neighbourForce());
    report.comparison = compareWithEstimate(report.systems, report.measured, estimate.method,
                                            estimate.optimum.alpha, force, job);
    report.inhomogeneity = prepared.inhomogeneity(job);

    noteReference(*report.reference, estimate.notes);
    const double floor = measurementFloor * force;
    if (std::ranges::any_of(estimate.curve, [&](const EstimatePoint& point) { return point.total < floor; }))
        estimate.notes.push_back(
            {NoteKind::rounding, {floor}, {std::string(unitsOf(estimate.system.units).force)}});
    if (estimate.scenario.relative && !estimate.scale.isRmsForce())
        estimate.notes.push_back({NoteKind::vanishingForce});
}

} // namespace

std::optional<Scenario> previewOf(Scenario scenario, const SystemSummary& system, Pace pace) {
    const bool isLive = pace == Pace::live;
    const auto charges = static_cast<std::size_t>(system.ensemble.charges.charged);
    Sampling& sampling = scenario.system.sampling;
    if ((charges > sampling.above ? std::min(sampling.size, charges) : charges) <= (isLive ? 800 : 20'000))
        return std::nullopt;
    sampling = {0, isLive ? 400U : 2000U};
    scenario.seeds = 1;
    if (scenario.frames)
        scenario.frames->last = scenario.frames->first;
    if (auto& range = scenario.alphaRange; isLive && range && range->count > 12)
        range->count /= 2;
    return scenario;
}

ValidationReport validationOf(const Case& prepared, std::span<const double> alphas, const Job& job,
                              const ValidationListener& listener) {
    const Scenario& scenario = prepared.scenario();
    const SystemSeries& systems = prepared.systems();
    MeshSum::requireRoomFor(prepared.method());
    ValidationReport report{
        estimateOf(prepared, {}, alphas, job.silent())}; // its scale comes with the exact forces
    EstimateReport& estimate = report.estimate;
    if (scenario.quantity != Quantity::force)
        report.quantity = QuantityValidation{obstacleToMeasurement(estimate.method)};
    QuantityValidation* const quantity =
        report.quantity && !report.quantity->obstacle ? &*report.quantity : nullptr;
    const std::vector<double> measuredAlphas = alphasOf(estimate);
    // The α in use is measured along with the curve, but is no point of it.
    const double chosen = estimate.chosen.alpha;
    const bool addsChosen =
        (alphas.empty() || scenario.alpha) && std::ranges::count(measuredAlphas, chosen) == 0;
    std::vector<double> allAlphas = measuredAlphas;
    if (addsChosen)
        allAlphas.push_back(chosen);
    const PointListener onPoint = [&](const MeasuredPoint& point) {
        if (listener.onPoint && !(addsChosen && point.alpha == chosen))
            listener.onPoint(point);
    };

    std::vector<std::vector<MeasuredPoint>> curves;
    std::vector<std::vector<MeasuredPoint>> added;

    for (std::size_t index = 0; index < systems.size(); ++index) {

        const bool isFirst = index == 0;
        CurveAndReference own;
        parallelForEach(isFirst && listener.onEstimate ? 2 : 1, [&](std::size_t task) {
            if (task == 0)
                own = prepared.measure(index, allAlphas, systems.partOf(job, index),
                                       isFirst ? onPoint : PointListener());
            else
                listener.onEstimate(estimate);
        });
        const std::shared_ptr<const Reference> reference = own.reference;
        curves.push_back(std::move(own.curve));
        added.push_back(extracted(curves.back(), measuredAlphas.size()));
        if (quantity != nullptr)
            quantity->systems.push_back(measureWithBound(*reference, estimate.method, allAlphas,
                                                         observableOf(scenario, estimate.system),
                                                         job.silent()));
        if (isFirst) {
            report.reference = reference;
            estimate.scale = forceScaleOf(estimate.system.ensemble, *reference);
        }

        const Ensemble ensemble = prepared.ensembleOf(index, job.silent());
        const bool isLikeLast = isFirst || ensemble == report.systems.back().ensemble;
        std::vector<EstimatePoint> estimated =
            isLikeLast ? (isFirst ? estimate.curve : report.systems.back().estimated)
                       : ErrorCurve(ensemble, estimate.method).along(measuredAlphas, job.silent());
        report.systems.push_back({prepared.numberOf(index, job.silent()), ensemble, reference->energy,
                                  reference->rmsForce, curves.back(), std::move(estimated)});
        if (listener.onSystems && isPartialResultDue(curves.size())) {
            report.measured = averageOverSystems(curves);
            listener.onSystems(report);
        }
    }
    report.measured = averageOverSystems(curves);
    for (const MeasuredPoint& point : addsChosen ? averageOverSystems(added) : report.measured)
        if (point.alpha == chosen)
            report.atChosenAlpha = point;
    estimate.curve = averageEstimateOf(report.systems);
    if (quantity != nullptr) {
        summarise(*quantity, measuredAlphas.size(), chosen);
        if (scenario.quantity == Quantity::pressure)
            addVirial(report, *quantity, job.silent());
    }
    compareAndNote(prepared, report, job.silent());
    return report;
}

} // namespace p3m
