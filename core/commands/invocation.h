#pragma once

#include "core/commands/scenario_options.h"
#include "core/reports/estimate_report.h"

namespace p3m {

/// A request, with its options read into a scenario.
struct Invocation {
    const Request& request;
    const ScenarioOptions& given;
    Workbench& workbench;
    Scenario scenario;
    const Job& job;

    /// Throws an InputError if --alpha gives a list.
    void requireOneAlpha() const;
    /// Whether the request says where the charges lie: by a file, arrays, --generate or --shuffle. Otherwise
    /// a command that measures nothing only counts them, and gives no snapshot's estimate.
    bool placesCharges() const;
    /// Also counts the frames of a file, so that the answer can state their number.
    Case prepare(const CaseScope& scope = {}) const;
    /// Adds the snapshot's estimate if the request placesCharges().
    void addSnapshot(const Case& prepared, EstimateReport& report) const;
};

/// Each also takes the scenarioOptions().
struct Command {
    std::string name;
    std::string summary;
    std::string examples;
    std::vector<OptionText> options;
    Answer (*run)(Invocation&);
    /// The shared options, or groups of them, that it refuses or that do not change its answer. Its help
    /// leaves them out.
    std::vector<std::string> unused;
    std::string file = "An engine's run, a snapshot, or a saved exploration";
};

std::vector<Command> allCommands();

Command checkCommand();
Command estimateCommand();
Command validateCommand();
Command inspectCommand();
Command tuneCommand();
Command exportCommand();

} // namespace p3m
