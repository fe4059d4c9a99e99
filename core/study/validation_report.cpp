#include "core/study/validation_report.h"

#include "core/forces/mesh_sum.h"
#include "core/study/warnings.h"
#include "core/support/number_text.h"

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

} // namespace

ValidationReport validateScenario(Workbench& workbench, const Scenario& scenario,
                                  std::span<const double> alphas, const Job& job,
                                  const ValidationListener& listener) {
    const std::vector<SystemSettings> systems = measuredSystems(workbench, scenario, job);
    Scenario first = scenario;
    first.system = systems.front();
    ValidationReport report{estimateScenario(workbench, first, alphas, job.silent())};
    EstimateReport& estimate = report.estimate;
    estimate.scenario = scenario;
    MeshSum::requireRoomFor(estimate.method);
    std::vector<double> measuredAlphas;
    for (const EstimatePoint& point : estimate.curve)
        measuredAlphas.push_back(point.alpha);

    std::vector<std::vector<MeasuredPoint>> curves;
    double meanSquareForce = 0;
    const auto count = static_cast<double>(systems.size());
    for (const SystemSettings& system : systems) {
        const bool isFirst = curves.empty();
        const auto done = static_cast<double>(curves.size());
        const Job systemJob = job.part(done / count, (done + 1) / count);
        const double referenceShare = workbench.knownReference(system) ? 0
                                      : measuredAlphas.size() > 4      ? 0.35
                                                                       : 0.75;
        const std::shared_ptr<const Reference> reference =
            workbench.reference(system, systemJob.part(0, referenceShare));
        curves.push_back(measureErrors(*reference, estimate.method, measuredAlphas,
                                       systemJob.part(referenceShare, 1),
                                       isFirst ? listener.onPoint : PointListener()));
        if (isFirst)
            report.reference = reference;
        meanSquareForce += squared(reference->rmsForce) / count;

        const Ensemble ensemble = workbench.summary(system, job.silent()).ensemble;
        report.systems.push_back({numberOf(workbench, system, job.silent()), reference->energy,
                                  reference->rmsForce, curves.back(),
                                  ensemble == estimate.system.ensemble
                                      ? estimate.curve
                                      : ErrorCurve(ensemble, estimate.method).along(measuredAlphas, job)});
        if (listener.onSystem)
            listener.onSystem(report.systems.back(), averageOverSystems(curves));
    }
    report.measured = averageOverSystems(curves);

    const Ensemble& ensemble = estimate.system.ensemble;
    estimate.scale = forceScaleOf(ensemble, report.reference.get());
    const double force = std::max(std::sqrt(meanSquareForce), ensemble.neighbourForce());
    report.comparison =
        compareWithEstimate(report.measured, ensemble, estimate.method, estimate.optimum.alpha, force, job);
    report.inhomogeneity = workbench.inhomogeneity(first.system, job.silent());
    warnOfReference(*report.reference, estimate.warnings);
    warnOfRounding(report, force, estimate.warnings);
    if (scenario.relative && !estimate.scale.isRmsForce)
        estimate.warnings.emplace_back(
            "The exact forces vanish, so errors are relative to the force between typical neighbours.");
    return report;
}

} // namespace p3m
