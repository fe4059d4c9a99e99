#pragma once

#include "core/workbench/opening.h"

#include <memory>

namespace CLI { // NOLINT(readability-identifier-naming): CLI11's own name
class App;
}

namespace p3m {

/// The headings under which a help lists the options.
inline constexpr const char* generatorGroup = "Without a file";
inline constexpr const char* systemGroup = "System";
inline constexpr const char* snapshotGroup = "Snapshot";
inline constexpr const char* methodGroup = "Method";
inline constexpr const char* errorGroup = "Errors";

/// FILE and the options that describe a scenario, which both programs share.
class ScenarioOptions {
public:
    explicit ScenarioOptions(CLI::App& command);
    ~ScenarioOptions();
    ScenarioOptions(const ScenarioOptions&) = delete;
    ScenarioOptions& operator=(const ScenarioOptions&) = delete;

    /// After parsing: what openExploration() makes of FILE and `start`, with the options applied.
    /// Also applies --threads. Throws an InputError for an impossible value.
    Exploration exploration(const Exploration& start = {}) const;
    /// The same, with a workbench that then need not read a run again.
    Exploration exploration(Workbench& workbench, const Exploration& start = {}, const Job& job = {}) const;

    /// The steps of exploration(), for a run that can be read only later: before its settings are, and after.
    void applyTo(SystemSettings& system) const;
    void applyTo(Scenario& scenario) const;

    /// FILE as given; empty without one.
    std::filesystem::path file() const;
    /// The values of --alpha. One alone is also the scenario's α.
    std::vector<double> alphas() const;
    /// The settings that were given as options.
    Locks given() const;

private:
    struct Values;
    std::unique_ptr<Values> values_;
};

} // namespace p3m
