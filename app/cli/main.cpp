#include "app/cli/interrupt.h"
#include "app/cli/terminal_progress.h"
#include "app/options/arguments.h"
#include "core/commands/invocation.h"
#include "core/support/memory.h"

#include <iostream>

namespace p3m::cli {
namespace {

Usage usageOf(const Command& command) {
    Usage usage{command.name, command.summary, "Examples:\n" + command.examples, command.file,
                scenarioOptions()};
    usage.options.push_back({"Options", "--json", "", "Print one JSON object"});
    usage.options.push_back({"Options", "--csv", "", "Print comma-separated values"});
    usage.options.insert(usage.options.end(), command.options.begin(), command.options.end());
    for (OptionText& option : usage.options)
        if (std::ranges::count(command.unused, option.name) +
                std::ranges::count(command.unused, option.group) >
            0)
            option.group.clear();
    return usage;
}

Answer answerWithProgress(const Request& request) {
    TerminalProgress progress;
    Job job = progress.job();
    job.stop = stopOnInterrupt(); // an engine that we have started, and its folder, must not outlive us
    return runCommand(request, job);
}

int runProgram(int argumentCount, char** arguments) {
    const Usage program{
        "p3mx", "Estimates and measures the force error of a particle-mesh Ewald (P3M) calculation.",
        "Examples:\n"
        "  p3mx check in.lammps                   how good a run's settings are, and better ones\n"
        "  p3mx estimate                          the paper's system\n"
        "  p3mx validate run.lammpstrj --frame -1\n"
        "  p3mx tune conf.gro --topology topol.top --target 1e-4 --relative --measured\n"
        "  p3mx export data.lmp --to lammps --target 1e-3\n"
        "'p3mx COMMAND --help' lists a command's options."};
    std::vector<Usage> commands;
    for (const Command& command : allCommands())
        commands.push_back(usageOf(command));
    auto parsed = parseArguments(program, commands, argumentCount, arguments);
    if (const int* status = std::get_if<int>(&parsed))
        return *status;

    Request& request = std::get<Request>(parsed);
    request.wantsJson = request.options.erase("--json") > 0;
    request.wantsCsv = request.options.erase("--csv") > 0;
    request.wantsText = !request.wantsJson && !request.wantsCsv;
    if (request.wantsJson && request.wantsCsv)
        return refuse("p3mx", "--json and --csv cannot go together.", misusedStatus);
    const Answer answer = answerWithProgress(request);
    std::cout << answer.json << answer.csv << forTerminal(answer.text) << std::flush;
    for (const std::string& warning : answer.warnings)
        std::cerr << "warning: " << forTerminal(warning) << '\n';
    return std::cout ? 0 : refuse("p3mx", "Cannot write to standard output.", refusedStatus);
}

} // namespace
} // namespace p3m::cli

int main(int argumentCount, char** arguments) {
    using namespace p3m;
    using namespace p3m::cli;
    p3m::keepFreedMemory();
    try {
        return runProgram(argumentCount, arguments);
    } catch (const p3m::Cancelled&) {
        return refuse("p3mx", "Interrupted.", interruptedStatus);
    } catch (const std::bad_alloc&) {
        return refuse("p3mx", "There is not enough memory for this calculation.", refusedStatus);
    } catch (const std::exception& error) {
        return refuse("p3mx", error.what(), refusedStatus);
    }
}
