#include "core/reports/export_report.h"

#include "core/reports/measured_error.h"
#include "core/reports/snapshot_report.h"
#include "core/workbench/system_series.h"
#include "core/workbench/warnings.h"
#include "core/tune/judges/frames_judge.h"

namespace p3m {
namespace {

ExportReport exportSetting(const EstimateReport& estimate, const Setting& setting, Engine engine) {
    ExportReport report{estimate, engine, exportTo(engine, exportRequestOf(estimate, setting))};
    mergeWarnings(report.input.warnings, report.estimate.warnings);
    return report;
}

/// The lines state the best that is known of the error: a measurement, the snapshot's estimate, or that of
/// random charges.
ExportReport exportWithKnownError(Workbench& workbench, const Scenario& scenario, Engine engine,
                                  const ValidationReport* measured, const Job& job) {
    const EstimateReport estimate = estimateScenario(workbench, forEngine(scenario, engine), {}, job);
    Setting setting = settingOf(estimate);
    if (measured != nullptr && measured->estimate.method == estimate.method)
        if (const auto error = measuredErrorAt(*measured, estimate.chosen); error && !error->isInterpolated)
            setting.measuredTotal = error->total;
    if (scenario.system.snapshot && scenario.frames) {
        const std::vector<Ensemble> frames =
            ensemblesOf(workbench, SystemSeries(workbench, scenario, job), job);
        for (const Ensemble& frame : frames)
            requireAccepted(engine, setting.method, frame.cell);
        setting.total = worstErrorOf(setting.method, setting.alpha, frames, job);
    } else if (!setting.measuredTotal && followsSnapshot(workbench, scenario.system, job)) {
        const SystemEstimate snapshot =
            systemEstimateOf(workbench, scenario.system, setting.method.slab, job);
        if (const auto errors = snapshot.at(setting.method, setting.alpha, job).errors)
            setting.snapshotTotal = errors->total;
    }
    return exportSetting(estimate, setting, engine);
}

} // namespace

Scenario forEngine(Scenario scenario, Engine engine) {
    scenario.method.engine = engine;
    return scenario;
}

Scenario nearestForEngine(Workbench& workbench, const Scenario& scenario, Engine engine, const Job& job) {
    const Ensemble ensemble = workbench.summary(scenario.system, job).ensemble;
    Scenario nearest = forEngine(scenario, engine);
    nearest.method.adopt(nearestAccepted(engine, resolveMethod(nearest.method, ensemble), ensemble.cell));
    nearest.method.influence = Influence::standard;
    // An α that suited other settings would be kept by accident.
    if (!scenario.locks.alpha)
        nearest.alpha.reset();
    return nearest;
}

EngineLimits limitsOf(const std::optional<Engine>& engine, const Cell& cell) {
    return engine ? limitsOf(*engine, cell) : EngineLimits{{allSchemes.begin(), allSchemes.end()}, true};
}

EngineChoice chooseEngine(const EstimateReport& estimate, Engine engine) {
    Method accepted = nearestAccepted(engine, estimate.method, estimate.system.ensemble.cell);
    EngineChoice choice;
    choice.settings.adopt(accepted);
    choice.settings.engine = engine;
    // The engine overrides the user's influence function only while it is chosen.
    choice.settings.influence = estimate.scenario.method.influence;
    // What comes with an engine is not a setting that moved.
    accepted.influence = estimate.method.influence;
    accepted.meshOrigin = estimate.method.meshOrigin;
    if (accepted != estimate.method)
        choice.movedTo = accepted;
    return choice;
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

ExportReport exportScenario(Workbench& workbench, const Scenario& scenario, Engine engine, const Job& job) {
    return exportWithKnownError(workbench, scenario, engine, nullptr, job);
}

ExportReport exportTuned(const TuningReport& report, Engine engine) {
    return exportSetting(report.estimate, report.tuning.best, engine);
}

ExportOffer offerExport(Workbench& workbench, const EstimateReport& estimate, Engine engine,
                        const std::optional<TuningReport>& tuned, const ValidationReport* measured,
                        const Job& job) {
    Scenario scenario = estimate.scenario;
    scenario.method.adopt(estimate.method);
    scenario.method.influence = Influence::standard;
    scenario.frames.reset(); // the estimate is of one frame
    const Ensemble& ensemble = estimate.system.ensemble;
    const Method method = resolveMethod(forEngine(scenario, engine).method, ensemble);
    if (auto objections = objectionsOf(engine, method, ensemble.cell); !objections.empty()) {
        ExportOffer refusal{.remarks = std::move(objections)};
        if (!refusesSystem(engine, method, ensemble.cell))
            refusal.nearest = nearestForEngine(workbench, scenario, engine, job);
        return refusal;
    }
    const bool isTuned =
        tuned && tuned->tuning.best.method == method && tuned->tuning.best.alpha == scenario.alpha;
    const ExportReport report = isTuned ? exportTuned(*tuned, engine)
                                        : exportWithKnownError(workbench, scenario, engine, measured, job);
    return {report.input.lines, report.input.warnings, std::nullopt};
}

} // namespace p3m
