#pragma once

#include "core/commands/command.h"
#include "core/workbench/opening.h"

#include <memory>

namespace p3m {

/// The headings under which a help lists the options.
inline constexpr const char* generatorGroup = "Without a file";
inline constexpr const char* systemGroup = "System";
inline constexpr const char* snapshotGroup = "Snapshot";
inline constexpr const char* methodGroup = "Method";
inline constexpr const char* errorGroup = "Errors";

/// An option, as a help shows it.
struct OptionText {
    std::string group;
    std::string name;
    std::string value; ///< its name in the help; empty for a flag
    std::string help;
};

/// Those that describe a scenario, which every command and the window share.
const std::vector<OptionText>& scenarioOptions();

/// A file and the options that were given with it. Every value is kept as text and parsed here, so that the
/// messages are ours and the locale plays no part. An impossible value throws an InputError.
class ScenarioOptions {
public:
    ScenarioOptions(std::filesystem::path file, Options options)
        : file_(std::move(file)), options_(std::move(options)) {}

    /// What openExploration() makes of the file and `start`, with the options applied. Also applies
    /// --threads.
    Exploration exploration(Workbench& workbench, const Exploration& start = {}, const Job& job = {}) const;
    /// The steps of exploration(), for a run that can be read only later: before its settings are, and after.
    void applyTo(SystemSettings& system) const;
    void applyTo(Scenario& scenario) const;

    const std::filesystem::path& file() const { return file_; }
    bool has(const std::string& name) const { return options_.contains(name); }
    /// The last value of an option that was given.
    const std::string& text(const std::string& name) const {
        return std::prev(options_.upper_bound(name))->second;
    }
    /// The values of --alpha. One alone is also the scenario's α.
    std::vector<double> alphas() const;
    /// The settings that were given as options.
    Locks locks() const;

private:
    template <class Target, class Parse>
    void apply(const std::string& name, Target& target, const Parse& parse) const;
    void refuse(std::initializer_list<const char*> names, const std::string& reason) const;
    void applySnapshot(SnapshotSource& snapshot) const;
    void applyCharges(SystemSettings& system) const;
    bool givesSlabFactor() const;
    void applySlab(Scenario& scenario) const;
    void applyMethod(Scenario& scenario) const;

    std::filesystem::path file_;
    Options options_;
};

} // namespace p3m
