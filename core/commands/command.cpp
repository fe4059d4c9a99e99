#include "core/commands/command.h"

#include "core/commands/invocation.h"
#include "core/io/input/text_reader.h"
#include "core/reports/snapshot_report.h"
#include "core/support/input_error.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m {

void Invocation::requireOneAlpha() const {
    if (const std::size_t count = given.alphas().size(); count > 1)
        throw InputError(request.command + " takes one α, and --alpha gives " + std::to_string(count) + ".");
}

bool Invocation::placesCharges() const {
    return scenario.system.snapshot || scenario.system.arrangement || scenario.system.shuffle;
}

Case Invocation::prepare(const CaseScope& scope) const {
    workbench.frameCount(scenario.system, job);
    return {workbench, scenario, job, scope};
}

void Invocation::addSnapshot(const Case& prepared, EstimateReport& report) const {
    if (placesCharges())
        report.snapshot = estimateSnapshot(prepared, report, job);
}

std::vector<Command> allCommands() {
    return {checkCommand(),   estimateCommand(), validateCommand(),
            inspectCommand(), tuneCommand(),     exportCommand()};
}

Answer runCommand(const Request& request, const Job& job) {
    const std::vector<Command> commands = allCommands();
    const auto command = std::ranges::find(commands, request.command, &Command::name);
    if (command == commands.end())
        throw InputError("There is no command " + inQuotes(request.command) + ".");
    if (request.wantsCsv && std::ranges::count(command->unused, "--csv") > 0)
        throw InputError(command->name + " has no table to print with --csv. Use --json.");
    for (const auto& option : request.options)
        if (std::ranges::count(scenarioOptions(), option.first, &OptionText::name) +
                std::ranges::count(command->options, option.first, &OptionText::name) ==
            0)
            throw InputError(command->name + " does not take " + io::printable(option.first) + ".");

    Exploration start;
    if (request.particles && !request.file.empty())
        throw InputError("Give either a file or arrays, not both.");
    if (request.particles)
        start.scenario.system.snapshot = SnapshotSource{.particles = request.particles};
    Workbench workbench;
    const ScenarioOptions given(request.file, request.options);
    Invocation invocation{request, given, workbench, {}, job};
    invocation.scenario = given.exploration(workbench, start, job).scenario;
    return command->run(invocation);
}

} // namespace p3m
