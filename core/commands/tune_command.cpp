#include "core/commands/tune_command.h"

#include "core/output/notes.h"
#include "core/output/tuning_output.h"
#include "core/reports/export_report.h"

namespace p3m {
namespace {

/// Null without an engine, or if it takes no lines for this input: export says why.
Json linesJson(const TuningReport& report) {
    const std::optional<Engine> engine = report.estimate.scenario.method.engine;
    try {
        return engine ? exportJson(*engine, report.tuning.best.alpha, exportTuned(report, *engine).input)
                      : Json();
    } catch (const InputError&) {
        return nullptr;
    }
}

Answer runTune(Invocation& invocation) {
    const Case prepared = prepareForTuning(invocation);
    TuningReport report = tuneAsInvoked(invocation, prepared);
    Answer answer{.warnings = describe(notesOf(report.estimate))};
    if (invocation.request.wantsText)
        answer.text = textOf(report, invocation.given.has("--verbose"));
    if (invocation.request.wantsCsv)
        answer.csv = settingTable(report).csv();
    if (invocation.request.wantsJson) {
        invocation.addSnapshot(prepared, report.estimate);
        Json json = jsonOf(report.estimate);
        addTuning(report, report.estimate.snapshot, json);
        json["export"] = linesJson(report);
        answer.json = printed(json);
    }
    return answer;
}

} // namespace

Case prepareForTuning(Invocation& invocation) {
    invocation.requireOneAlpha();
    const Locks given = invocation.given.locks();
    for (const auto lock : {&Locks::mesh, &Locks::order, &Locks::cutoff, &Locks::alpha, &Locks::slab})
        invocation.scenario.locks.*lock |= given.*lock;
    return invocation.prepare({.placesCharges = invocation.placesCharges()});
}

TuningReport tuneAsInvoked(const Invocation& invocation, const Case& prepared) {
    const TuningBasis basis =
        invocation.given.has("--measured") ? TuningBasis::measured : TuningBasis::estimated;
    return tuningOf(prepared, basis, invocation.job, rankingOf(invocation));
}

Command tuneCommand() {
    return {"tune",
            "The cheapest settings that meet --target; those given are kept",
            "  p3mx tune --particles 30000 --q2 10776 --box 67 --units real --target 0.01 --cutoff 10\n"
            "  p3mx tune run.lammpstrj --frames 10:-1:2 --target 1e-4 --relative --measured --engine lammps",
            {measuredOption, timeOption, verboseOption},
            runTune,
            {"--alpha-range", "--k-cutoff", "--temperature"}};
}

} // namespace p3m
