#include "core/reports/validation_report.h"

#include "core/forces/mesh_sum.h"
#include "core/measure/quantity_errors.h"
#include "core/support/number_text.h"
#include "core/support/parallel.h"
#include "core/workbench/system_series.h"
#include "core/workbench/warnings.h"

#include <algorithm>

namespace p3m {
namespace {

std::int64_t numberOf(Workbench& workbench, const SystemSettings& system, const Job& job) {
    if (!system.snapshot)
        return static_cast<std::int64_t>(system.generator.seed);
    const std::int64_t frame = system.snapshot->frame;
    return frame >= 0 ? frame : frame + static_cast<std::int64_t>(workbench.frameCount(system, job));
}

void warnOfRounding(const ValidationReport& report, double force, Warnings& warnings) {
    const double floor = measurementFloor * force;
    if (std::ranges::any_of(report.estimate.curve,
                            [&](const EstimatePoint& point) { return point.total < floor; }))
        warnings.push_back("Measured errors below about " + formatNumber(floor, 1) + " " +
                           std::string(unitsOf(report.estimate.system.units).force) +
                           " show only rounding: the Ewald sum is no more exact than that.");
}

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
        report.estimate.warnings.push_back(describe(*obstacle));
    else
        found.virial = exactVirial(*report.reference, job);
}

} // namespace

std::optional<Scenario> previewOf(const Scenario& scenario, const SystemSummary& system) {
    constexpr std::size_t sampleSize = 2000;
    const auto charges = static_cast<std::size_t>(system.ensemble.charges.charged);
    const Sampling& sampling = scenario.system.sampling;
    if ((charges > sampling.above ? std::min(sampling.size, charges) : charges) <= 10 * sampleSize)
        return std::nullopt;
    Scenario preview = scenario;
    preview.system.sampling = {0, sampleSize};
    preview.seeds = 1;
    if (preview.frames)
        preview.frames->last = preview.frames->first;
    return preview;
}

ValidationReport validateScenario(Workbench& workbench, const Scenario& scenario,
                                  std::span<const double> alphas, const Job& job,
                                  const ValidationListener& listener) {
    const SystemSeries systems(workbench, scenario, job);
    Scenario first = scenario;
    first.system = systems.front();
    first.relative = false; // the scale follows below, so that what cannot be measured is refused at once
    ValidationReport report{estimateScenario(workbench, first, alphas, job.silent())};
    EstimateReport& estimate = report.estimate;
    estimate.scenario = scenario;
    MeshSum::requireRoomFor(estimate.method);
    if (scenario.relative)
        warnOfMissingBonds(workbench.lacksBonds(first.system, job.silent()), estimate.warnings);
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
    double meanSquareForce = 0;
    const auto count = static_cast<double>(systems.size());
    for (std::size_t index = 0; index < systems.size(); ++index) {
        const SystemSettings system = systems[index];
        const bool isFirst = index == 0;
        CurveAndReference own;
        parallelForEach(isFirst && listener.onEstimate ? 2 : 1, [&](std::size_t task) {
            if (task == 0)
                own = measureSystem(workbench, system, estimate.method, allAlphas, systems.partOf(job, index),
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
        meanSquareForce += squared(reference->rmsForce) / count;

        const Ensemble ensemble = workbench.summary(system, job.silent()).ensemble;
        const bool isLikeLast = isFirst || ensemble == report.systems.back().ensemble;
        std::vector<EstimatePoint> estimated =
            isLikeLast ? (isFirst ? estimate.curve : report.systems.back().estimated)
                       : ErrorCurve(ensemble, estimate.method).along(measuredAlphas, job.silent());
        report.systems.push_back({numberOf(workbench, system, job.silent()), ensemble, reference->energy,
                                  reference->rmsForce, curves.back(), std::move(estimated)});
        if (listener.onAverage && isPartialResultDue(curves.size()))
            listener.onAverage(averageOverSystems(curves));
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

    const double force = std::max(std::sqrt(meanSquareForce), estimate.system.ensemble.neighbourForce());
    report.comparison = compareWithEstimate(report.systems, report.measured, estimate.method,
                                            estimate.optimum.alpha, force, job.silent());
    report.inhomogeneity = workbench.inhomogeneity(first.system, job.silent());
    warnOfReference(*report.reference, estimate.warnings);
    warnOfRounding(report, force, estimate.warnings);
    if (scenario.relative && !estimate.scale.isRmsForce())
        estimate.warnings.emplace_back(
            "The exact forces vanish, so errors are relative to the force between typical neighbours.");
    return report;
}

} // namespace p3m
