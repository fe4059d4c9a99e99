#include "app/cli/report_text.h"
#include "app/cli/tune_command.h"
#include "core/reports/export_report.h"

namespace p3m::cli {
namespace {

Engine exportedEngine(const Invocation& invocation) {
    const std::optional<Engine> chosen = invocation.scenario.method.engine;
    if (!invocation.has("--to")) {
        if (!chosen)
            throw InputError("Export needs --to: " + engineNames() + ".");
        return *chosen;
    }
    const Engine engine = parseEngine(invocation.options.at("--to"));
    if (invocation.has("--engine") && chosen != engine)
        throw InputError("--to and --engine name different engines. --to alone is enough.");
    return engine;
}

Output runExport(Invocation& invocation) {
    const Engine engine = exportedEngine(invocation);
    if (invocation.alphas.size() > 1)
        throw InputError("Export takes one α, and --alpha gives " + std::to_string(invocation.alphas.size()) +
                         ".");
    GivenMethod& method = invocation.scenario.method;
    if (const auto& source = invocation.scenario.system.snapshot;
        source && !source->run.empty() && method.engine != engine) {
        // The run's scheme is that of another engine.
        method.scheme = invocation.has("--scheme") ? method.scheme : std::nullopt;
        method.interlaced = invocation.has("--interlaced");
    }
    invocation.scenario = forEngine(invocation.scenario, engine);
    // Saved work is exported as it was left, even if it has a target.
    std::optional<TuningReport> tuned;
    if (invocation.has("--target") || invocation.has("--measured") || invocation.has("--time")) {
        tuned = tuneAsInvoked(invocation);
    } else {
        invocation.workbench.frameCount(invocation.scenario.system, invocation.job);
        placeChargesOnlyIfAsked(invocation.scenario);
    }
    ExportReport report =
        tuned ? exportTuned(*tuned, engine)
              : exportScenario(invocation.workbench, invocation.scenario, engine, invocation.job);
    std::vector<std::string> warnings = warningsOf(report.estimate);
    if (invocation.format == Format::table) {
        for (const std::string& line : describeReplaced(report.input))
            warnings.push_back("These lines replace " + line);
        return {report.input.lines, warnings};
    }
    addSnapshotIfAsked(invocation, report.estimate);
    Json json = jsonOf(report.estimate);
    if (tuned)
        addTuning(*tuned, report.estimate.snapshot, json);
    json["export"] = exportJson(engine, report.estimate.chosen.alpha, report.input);
    return {printed(json), warnings};
}

} // namespace

Command exportCommand() {
    return {"export",
            "Input lines that make an engine run these settings; with --target, it tunes first",
            "  p3mx export data.lmp --to lammps --mesh 48 --order 5 --cutoff 10\n"
            "  p3mx export conf.gro --topology topol.top --to gromacs --cutoff 1.2 --target 0.1 --measured",
            {{"--to", "ENGINE", engineNames()}, measuredOption(), timeOption()},
            runExport,
            {"--csv", "--influence", "--alpha-range", "--k-cutoff"}};
}

} // namespace p3m::cli
