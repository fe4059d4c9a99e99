#include "core/reports/answer.h"

#include "core/reports/export_report.h"
#include "core/reports/measured_error.h"
#include "core/support/input_error.h"

namespace p3m {
namespace {

SettingsAnswer checkedAnswer(const Case& prepared, const Job& job) {
    const CheckReport check = checkOf(prepared, job);
    SettingsAnswer answer{.estimate = check.estimate, .check = check, .present = check.present.setting};
    answer.present.measuredTotal = check.present.error.value;
    if (check.proposed)
        answer.proposed = check.proposed->setting;
    return answer;
}

/// With the best that is known of its error.
Setting presentSettingOf(const Case& prepared, const EstimateReport& estimate,
                         const ValidationReport* measured, const Job& job) {
    Setting setting = settingOf(estimate);
    if (measured != nullptr)
        if (const auto error = measuredErrorAt(*measured, estimate.chosen); error && !error->isInterpolated)
            setting.measuredTotal = error->total;
    if (!setting.measuredTotal && prepared.followsSnapshot(job))
        if (const auto errors = prepared.snapshotEstimate(setting.method.slab, job)
                                    .at(setting.method, setting.alpha, job)
                                    .errors)
            setting.snapshotTotal = errors->total;
    return setting;
}

SettingsAnswer tunedAnswer(const Case& prepared, TuningBasis basis, const KnownResults& known,
                           const Job& job) {
    SettingsAnswer answer{estimateOf(prepared, prepared.scale(job.silent()), {}, job.silent())};
    answer.present = presentSettingOf(prepared, answer.estimate, known.validation.get(), job.silent());
    if (!prepared.scenario().target)
        return answer;
    answer.tuning =
        known.tuning ? known.tuning : std::make_shared<const TuningReport>(tuningOf(prepared, basis, job));
    const Setting& best = answer.tuning->tuning.best;
    if (best.method != answer.present.method || best.alpha != answer.present.alpha)
        answer.proposed = best;
    else if (best.measuredTotal || !answer.present.measuredTotal)
        answer.present = best;
    return answer;
}

} // namespace

bool isChecked(const Scenario& scenario, const SystemSummary& system) {
    return runFor(scenario, system) != nullptr;
}

SettingsAnswer answerTo(Workbench& workbench, const SettingsQuestion& question, const KnownResults& known,
                        const Job& job) {
    const Case prepared(workbench, question.scenario, job.silent());
    SettingsAnswer answer = isChecked(question.scenario, prepared.system())
                                ? checkedAnswer(prepared, job)
                                : tunedAnswer(prepared, question.basis, known, job);
    const std::optional<Engine> engine = question.scenario.method.engine;
    const std::optional<CheckReport>& check = answer.check;
    const bool lacksLines = !answer.proposed && (!check || (!check->isAsInRun && check->changes.empty()));
    try {
        if (engine && (question.wantsOwnLines || lacksLines))
            answer.ownLines = exportTo(*engine, exportRequestOf(answer.estimate, answer.present));
        else if (engine && answer.tuning)
            answer.tunedLines = exportTuned(*answer.tuning, *engine).input;
    } catch (const InputError& refusal) {
        answer.objection = refusal.what();
    }
    return answer;
}

} // namespace p3m
