#include "core/study/export_report.h"

#include <algorithm>

namespace p3m {
namespace {

ExportReport exportSetting(const EstimateReport& estimate, const Setting& setting, Engine engine) {
    ExportReport report{estimate, engine, exportTo(engine, exportRequestOf(estimate, setting))};
    std::vector<std::string>& warnings = report.estimate.warnings;
    for (const std::string& warning : report.input.warnings)
        if (std::ranges::find(warnings, warning) == warnings.end())
            warnings.push_back(warning);
    return report;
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

ExportRequest exportRequestOf(const EstimateReport& estimate, const Setting& setting) {
    return {.ensemble = estimate.system.ensemble,
            .method = setting.method,
            .alpha = setting.alpha,
            .error = setting.measuredTotal.value_or(setting.total),
            .errorIsMeasured = setting.measuredTotal.has_value(),
            .typicalForce = estimate.scale.force,
            .units = estimate.system.units,
            .epsilon = estimate.scenario.system.epsilon};
}

ExportReport exportScenario(Workbench& workbench, const Scenario& scenario, Engine engine, const Job& job) {
    const EstimateReport estimate = estimateScenario(workbench, forEngine(scenario, engine), {}, job);
    return exportSetting(estimate, settingOf(estimate), engine);
}

ExportReport exportTuned(const TuningReport& report, Engine engine) {
    return exportSetting(report.estimate, report.tuning.best, engine);
}

} // namespace p3m
