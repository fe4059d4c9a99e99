#include "app/cli/command.h"
#include "app/cli/interrupt.h"
#include "app/cli/terminal_progress.h"
#include "app/options/scenario_options.h"
#include "core/support/input_error.h"
#include "core/support/memory.h"

#include <CLI/CLI.hpp>

#include <algorithm>
#include <iostream>
#include <list>

namespace p3m::cli {
namespace {

constexpr int refusedStatus = 1;
constexpr int misusedStatus = 2;
constexpr int interruptedStatus = 130; // as a shell reports Ctrl+C

/// A command with its place in the parser.
struct Subcommand {
    Subcommand(CLI::App& program, Command described)
        : command(std::move(described)), parser(program.add_subcommand(command.name, command.summary)),
          scenarioOptions(*parser) {
        parser->footer("Examples:\n" + command.examples);
        CLI::Option* const json = parser->add_flag("--json")->description("Print one JSON object");
        CLI::Option* const csv = parser->add_flag("--csv")->description("Print comma-separated values");
        if (uses(*csv))
            csv->excludes(json);
        for (const CommandOption& option : command.options) {
            if (option.value.empty())
                parser->add_flag(option.name, option.help);
            else
                parser->add_option(option.name, CLI::callback_t(), option.help)->type_name(option.value);
        }
        for (CLI::Option* const option : parser->get_options())
            if (!uses(*option))
                option->group(""); // which hides it
        if (!command.file.empty())
            parser->get_option("FILE")->description(command.file);
    }

    bool uses(const CLI::Option& option) const {
        return std::ranges::none_of(command.unused, [&](const std::string& name) {
            return option.check_name(name) || option.get_group() == name;
        });
    }

    Output run() const {
        if (parser->count("--csv") > 0 && !uses(*parser->get_option("--csv")))
            throw InputError(command.name + " has no table to print with --csv. Use --json.");
        TerminalProgress progress;
        // Not in braces: GCC destroys a nested aggregate twice if a later initialiser throws.
        Invocation invocation;
        invocation.alphas = scenarioOptions.alphas();
        invocation.given = scenarioOptions.given();
        invocation.job = progress.job();
        // An engine that is being timed, and its folder, must not outlive us.
        if (const CLI::Option* time = parser->get_option_no_throw("--time");
            time != nullptr && time->count() > 0)
            invocation.job.stop = stopOnInterrupt();
        invocation.scenario = scenarioOptions.exploration(invocation.workbench, {}, invocation.job).scenario;
        invocation.format = parser->count("--json") > 0  ? Format::json
                            : parser->count("--csv") > 0 ? Format::csv
                                                         : Format::table;
        for (const CommandOption& option : command.options)
            if (parser->count(option.name) > 0)
                invocation.options[option.name] =
                    option.value.empty() ? "" : parser->get_option(option.name)->results().back();
        for (const char* name : {"--target", "--engine", "--scheme", "--interlaced"})
            if (parser->count(name) > 0)
                invocation.options[name] = parser->get_option(name)->results().back();
        return command.run(invocation);
    }

    Command command;
    CLI::App* parser;
    ScenarioOptions scenarioOptions;
};

int refuse(std::string_view cause, int status) {
    std::cerr << "p3mx: " << cause << '\n';
    return status;
}

int runProgram(int argumentCount, char** arguments) {
    CLI::App program("Estimates and measures the force error of a particle-mesh Ewald (P3M) calculation.",
                     "p3mx");
    program.set_version_flag("--version", "p3mx " P3M_VERSION);
    program.require_subcommand(0, 1);
    program.footer("Examples:\n"
                   "  p3mx check in.lammps                   how good a run's settings are, and better ones\n"
                   "  p3mx estimate                          the paper's system\n"
                   "  p3mx validate run.lammpstrj --frame -1\n"
                   "  p3mx tune conf.gro --topology topol.top --target 1e-4 --relative --measured\n"
                   "  p3mx export data.lmp --to lammps --target 1e-3\n"
                   "'p3mx COMMAND --help' lists a command's options.");
    std::list<Subcommand> subcommands;
    for (const auto describe :
         {checkCommand, estimateCommand, validateCommand, inspectCommand, tuneCommand, exportCommand})
        subcommands.emplace_back(program, describe());
    try {
        program.parse(argumentCount, arguments);
    } catch (const CLI::ParseError& error) {
        return error.get_exit_code() == 0
                   ? program.exit(error)
                   : refuse(std::string(error.what()) + ". See p3mx --help.", misusedStatus);
    }
    const auto chosen =
        std::ranges::find_if(subcommands, [](const Subcommand& entry) { return entry.parser->parsed(); });
    if (chosen == subcommands.end()) {
        std::cerr << program.help();
        return misusedStatus;
    }
    const Output output = chosen->run();
    std::cout << output.text << std::flush;
    for (const std::string& warning : output.warnings)
        std::cerr << "warning: " << warning << '\n';
    return std::cout ? 0 : refuse("Cannot write to standard output.", refusedStatus);
}

} // namespace
} // namespace p3m::cli

int main(int argumentCount, char** arguments) {
    using namespace p3m::cli;
    p3m::keepFreedMemory();
    try {
        return runProgram(argumentCount, arguments);
    } catch (const p3m::Cancelled&) {
        return refuse("Interrupted.", interruptedStatus);
    } catch (const std::bad_alloc&) {
        return refuse("There is not enough memory for this calculation.", refusedStatus);
    } catch (const std::exception& error) {
        return refuse(error.what(), refusedStatus);
    }
}
