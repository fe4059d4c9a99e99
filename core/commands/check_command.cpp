#include "core/commands/tune_command.h"

#include "core/output/check_output.h"

namespace p3m {
namespace {

Answer runCheck(Invocation& invocation) {
    invocation.requireOneAlpha();
    invocation.workbench.frameCount(invocation.scenario.system,
                                    invocation.job); // an unreadable file says why
    requireRun(invocation.scenario);
    invocation.scenario.locks.slab |= invocation.given.locks().slab;
    const Case prepared = invocation.prepare();
    CheckReport report = checkOf(prepared, invocation.job, rankingOf(invocation));
    Answer answer{.warnings = warningsOf(report)};
    if (invocation.request.wantsText)
        answer.text = textOf(report, invocation.given.has("--verbose"));
    if (invocation.request.wantsJson) {
        invocation.addSnapshot(prepared, report.estimate);
        answer.json = printed(jsonOf(report));
    }
    return answer;
}

} // namespace

Command checkCommand() {
    return {"check",
            "How accurate a run's settings really are, and faster ones to paste",
            "  p3mx check in.peptide\n"
            "  p3mx check topol.tpr --snapshot traj.xtc --frame -1 --target 1e-4 --relative\n"
            "  p3mx check system.xml --snapshot state.xml",
            {timeOption, verboseOption},
            runCheck,
            {generatorGroup, "--csv", "--engine", "--influence", "--elc", "--alpha-range", "--k-cutoff"},
            "An engine's run, or a saved exploration of one"};
}

} // namespace p3m
