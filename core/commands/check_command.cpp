#include "core/commands/tune_command.h"

#include "core/output/check_output.h"
#include "core/support/number_text.h"

namespace p3m {
namespace {

void keep(std::string_view list, Locks& locks) {
    for (const std::string_view name : splitAt(list, ',')) {
        if (name != "order" && name != "scheme")
            throw InputError("--keep takes order, scheme or both, not " + inQuotes(name) + ".");
        (name == "order" ? locks.order : locks.scheme) = true;
    }
}

Answer runCheck(Invocation& invocation) {
    invocation.requireOneAlpha();
    invocation.workbench.frameCount(invocation.scenario.system,
                                    invocation.job); // an unreadable file says why
    requireRun(invocation.scenario);
    invocation.scenario.locks.slab |= invocation.given.locks().slab;
    if (invocation.given.has("--keep"))
        keep(invocation.given.text("--keep"), invocation.scenario.locks);
    const Case prepared = invocation.prepare();
    CheckReport report = checkOf(prepared, invocation.job, rankingOf(invocation));
    Answer answer;
    if (invocation.request.wantsText)
        answer.text = textOf(report, invocation.given.has("--verbose"));
    if (invocation.request.wantsJson) {
        invocation.addSnapshot(prepared, report.estimate);
        answer.json = printed(jsonOf(report));
        answer.warnings = warningsOf(report);
    }
    return answer;
}

} // namespace

Command checkCommand() {
    return {"check",
            "Whether a run is accurate enough, and better settings to paste",
            "  p3mx check in.peptide\n"
            "  p3mx check topol.tpr --snapshot traj.xtc --frame -1 --target 1e-4 --relative\n"
            "  p3mx check system.xml --snapshot state.xml",
            {{"Options", "--keep", "LIST", "Hold these in the proposal: order, scheme or both"},
             timeOption,
             verboseOption},
            runCheck,
            {generatorGroup, "--csv", "--engine", "--influence", "--elc", "--alpha-range", "--k-cutoff"},
            "An engine's run, or a saved exploration of one"};
}

} // namespace p3m
