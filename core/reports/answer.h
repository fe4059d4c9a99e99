#pragma once

#include "core/reports/check/check_report.h"
#include "core/reports/validation_report.h"

namespace p3m {

/// What is asked of the settings of a scenario.
struct SettingsQuestion {
    Scenario scenario;
    TuningBasis basis = TuningBasis::estimated; ///< a run is always measured
    bool wantsOwnLines = false;                 ///< for the present settings, even if others are proposed

    bool operator==(const SettingsQuestion&) const = default;
};

/// The one answer to "which settings?": a check for a run, and for any other system a tuning to its target.
struct SettingsAnswer {
    EstimateReport estimate; ///< of the present settings
    std::optional<CheckReport> check = {};
    std::shared_ptr<const TuningReport> tuning = {};
    Setting present = {};
    std::optional<Setting> proposed = {}; ///< empty if the present settings should stay

    /// The lines for the present settings, where they are wanted or nothing is proposed. An unchanged run
    /// needs none, and a scenario without an engine has none.
    std::optional<EngineInput> ownLines = {};
    std::optional<EngineInput> tunedLines = {};
    std::string objection = {}; ///< why the engine gets no lines
};

/// Results that spare work. They must be of the question's own system and target, or null.
struct KnownResults {
    std::shared_ptr<const TuningReport> tuning = {};
    std::shared_ptr<const ValidationReport> validation = {}; ///< of its method too
};

/// The system is a run, and no other engine has been chosen for it.
bool isChecked(const Scenario& scenario, const SystemSummary& system);

/// Throws an InputError where checkOf() or tuningOf() does.
SettingsAnswer answerTo(Workbench& workbench, const SettingsQuestion& question,
                        const KnownResults& known = {}, const Job& job = {});

} // namespace p3m
