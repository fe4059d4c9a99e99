#include "core/reports/export_report.h"

#include "core/reports/measured_error.h"
#include "core/tune/judges/frames_judge.h"

namespace p3m {
namespace {

ExportReport exportSetting(const EstimateReport& estimate, const Setting& setting, Engine engine) {
    ExportReport report{estimate, engine, exportTo(engine, exportRequestOf(estimate, setting))};
    addSentences(NoteKind::engine, report.input.warnings, report.estimate.notes);
    return report;
}

} // namespace

ExportReport exportOf(const Case& prepared, Engine engine, const Job& job, const ValidationReport* measured) {
    const Scenario& scenario = prepared.scenario();
    const EstimateReport estimate = estimateOf(prepared, prepared.scale(job), {}, job);
    Setting setting = settingOf(estimate);
    if (measured != nullptr && measured->estimate.method == estimate.method)
        if (const auto error = measuredErrorAt(*measured, estimate.chosen); error && !error->isInterpolated)
            setting.measuredTotal = error->total;
    if (scenario.system.snapshot && scenario.frames) {
        const std::vector<Ensemble> frames = prepared.ensembles(job);
        for (const Ensemble& frame : frames)
            requireAccepted(engine, setting.method, frame.cell);
        setting.total = worstErrorOf(setting.method, setting.alpha, frames, job);
    } else if (!setting.measuredTotal && prepared.followsSnapshot(job)) {
        const SystemEstimate snapshot = prepared.snapshotEstimate(setting.method.slab, job);
        if (const auto errors = snapshot.at(setting.method, setting.alpha, job).errors)
            setting.snapshotTotal = errors->total;
    }
    return exportSetting(estimate, setting, engine);
}

Scenario forEngine(Scenario scenario, Engine engine) {
    scenario.method.engine = engine;
    return scenario;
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

ExportReport exportTuned(const TuningReport& report, Engine engine) {
    return exportSetting(report.estimate, report.tuning.best, engine);
}

} // namespace p3m
