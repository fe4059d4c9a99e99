#pragma once

#include "app/options/scenario_options.h"
#include "core/reports/estimate_report.h"

#include <map>
#include <string>

namespace p3m::cli {

enum class Format { table, json, csv };

/// One run of a command: what was asked for, and the means to compute it.
struct Invocation {
    Scenario scenario;
    std::vector<double> alphas; ///< of --alpha
    Locks given;
    Format format = Format::table;
    /// The command's own options that were given, by name, and those of --target, --engine, --scheme and
    /// --interlaced. A flag's value is empty.
    std::map<std::string, std::string> options;
    Workbench workbench;
    Job job; ///< shows progress on a terminal

    bool has(const std::string& option) const { return options.contains(option); }
};

/// A command prints nothing itself, so that a refusal leaves no partial output.
struct Output {
    std::string text;                  ///< for standard output
    std::vector<std::string> warnings; ///< for standard error
};

struct CommandOption {
    std::string name;
    std::string value; ///< its name in the help; empty for a flag
    std::string help;
};

/// A subcommand of p3mx. Each also parses the scenario's options, --json and --csv.
struct Command {
    std::string name;
    std::string summary;
    std::string examples;
    std::vector<CommandOption> options;
    Output (*run)(Invocation&);
    /// The shared options, or groups of them, that it refuses or that do not change its answer. Its help
    /// leaves them out.
    std::vector<std::string> unused;
    std::string file = {}; ///< what FILE is, if it takes less than the others
};

Command checkCommand();
Command estimateCommand();
Command validateCommand();
Command inspectCommand();
Command tuneCommand();
Command exportCommand();

/// Whether the command line says where the charges lie: by a FILE, --generate or --shuffle.
bool asksForPlaces(const SystemSettings& system);
/// For a command that measures nothing: without a FILE or --generate it places no charges, so relative errors
/// are over the force between neighbours.
void placeChargesOnlyIfAsked(Scenario& scenario);

/// Adds the snapshot's estimate if there is a FILE, --generate or --shuffle.
void addSnapshotIfAsked(Invocation& invocation, EstimateReport& report);

} // namespace p3m::cli
