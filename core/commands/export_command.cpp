#include "core/commands/tune_command.h"
#include "core/output/notes.h"
#include "core/output/tuning_output.h"
#include "core/reports/export_report.h"

namespace p3m {
namespace {

Engine exportedEngine(const Invocation& invocation) {
    const std::optional<Engine> chosen = invocation.scenario.method.engine;
    if (!invocation.given.has("--to")) {
        if (!chosen)
            throw InputError("Export needs --to: " + engineNames() + ".");
        return *chosen;
    }
    const Engine engine = parseEngine(invocation.given.text("--to"));
    if (invocation.given.has("--engine") && chosen != engine)
        throw InputError("--to and --engine name different engines. --to alone is enough.");
    return engine;
}

Answer runExport(Invocation& invocation) {
    const Engine engine = exportedEngine(invocation);
    invocation.requireOneAlpha();
    GivenMethod& method = invocation.scenario.method;
    if (const auto& source = invocation.scenario.system.snapshot;
        source && !source->run.empty() && method.engine != engine) {
        // The run's scheme is that of another engine.
        method.scheme = invocation.given.has("--scheme") ? method.scheme : std::nullopt;
        method.interlaced = invocation.given.has("--interlaced");
    }
    invocation.scenario = forEngine(invocation.scenario, engine);
    // Saved work is exported as it was left, even if it has a target.
    const bool tunes = invocation.given.has("--target") || invocation.given.has("--measured") ||
                       invocation.given.has("--time");
    const Case prepared = tunes ? prepareForTuning(invocation)
                                : invocation.prepare({.placesCharges = invocation.placesCharges()});
    const auto tuned = tunes ? std::optional(tuneAsInvoked(invocation, prepared)) : std::nullopt;
    ExportReport report = tuned ? exportTuned(*tuned, engine) : exportOf(prepared, engine, invocation.job);

    Answer answer{.warnings = describe(notesOf(report.estimate))};
    if (invocation.request.wantsText) {
        answer.text = linesOrEditsOf(report.input);
        for (const std::string& line : describeReplaced(report.input))
            answer.warnings.push_back("These lines replace " + line);
    }
    if (invocation.request.wantsJson) {
        invocation.addSnapshot(prepared, report.estimate);
        Json json = jsonOf(report.estimate);
        if (tuned)
            addTuning(*tuned, report.estimate.snapshot, json);
        json["export"] = exportJson(engine, report.estimate.chosen.alpha, report.input);
        answer.json = printed(json);
    }
    return answer;
}

} // namespace

Command exportCommand() {
    return {"export",
            "Input lines that make an engine run these settings; with --target, it tunes first",
            "  p3mx export data.lmp --to lammps --mesh 48 --order 5 --cutoff 10\n"
            "  p3mx export conf.gro --topology topol.top --to gromacs --cutoff 1.2 --target 0.1 --measured",
            {{"Options", "--to", "ENGINE", engineNames()}, measuredOption, timeOption},
            runExport,
            {"--csv", "--influence", "--alpha-range", "--k-cutoff", "--temperature"}};
}

} // namespace p3m
