#pragma once

#include "core/engines/export.h"
#include "core/reports/tuning_report.h"
#include "core/reports/validation_report.h"

namespace p3m {

struct ExportReport {
    EstimateReport estimate; ///< with the engine's influence function; its notes include the export's
    Engine engine{};
    EngineInput input;
};

/// The scenario with this engine chosen. Its settings are kept, even those that the engine objects to.
Scenario forEngine(Scenario scenario, Engine engine);

/// What an engine accepts; without one, every scheme.
EngineLimits limitsOf(const std::optional<Engine>& engine, const Cell& cell);

/// Chooses an engine for the method of an estimate, and moves what the engine objects to.
struct EngineChoice {
    GivenMethod settings;
    std::optional<Method> movedTo; ///< empty if the engine accepts the method as it is
};
EngineChoice chooseEngine(const EstimateReport& estimate, Engine engine);

/// Exports the case at its α, or else at the optimum. Its scenario must be forEngine(). Throws an InputError
/// that names the nearest setting that works, if the engine would refuse this one or silently change it. With
/// a range of frames that holds for each of them, and the error stated is that of the worst.
ExportReport exportOf(const Case& prepared, Engine engine, const Job& job = {},
                      const ValidationReport* measured = nullptr);

inline ExportReport exportScenario(Workbench& workbench, const Scenario& scenario, Engine engine,
                                   const Job& job = {}) {
    return exportOf(Case(workbench, forEngine(scenario, engine), job), engine, job);
}

/// Exports the best setting of a scenario that was tuned forEngine().
ExportReport exportTuned(const TuningReport& report, Engine engine);

} // namespace p3m
