#include "core/output/check_summary.h"

#include "core/output/check_details.h"
#include "core/output/notes.h"
#include "core/output/verdict_words.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <cmath>

namespace p3m {
namespace {

std::string percentOf(double share) {
    return formatNumber(100 * share, share < 1 ? 2 : 3) + "%";
}

/// The cost model knows nothing of a GPU.
bool isPriced(const Run& run) {
    return run.platform != Platform::gpu && run.platform != Platform::kokkos && !run.isPlainEwald;
}

double timeRatioOf(const Setting& proposed, const Setting& present) {
    return proposed.timedSeconds && present.timedSeconds ? *proposed.timedSeconds / *present.timedSeconds
                                                         : proposed.cost.total() / present.cost.total();
}

std::string findingInWords(const CheckReport& report, std::size_t stage) {
    const Assessment& present = report.stages[stage].present.value();
    if (report.isUnsound)
        return "For a slab, " + std::string(titleOf(report.run->engine)) + " computes wrong forces with " +
               std::string(nameOf(present.setting.method.scheme)) + ".";
    if (!present.grade)
        return "This run has a plain Ewald sum, whose error is not known.";
    const std::vector<Stage>& stages = report.run->stages;
    const std::string where =
        report.stages.size() > 1 && present.grade != Grade::fine
            ? "stage " + std::to_string(stage) + " (line " + std::to_string(stages[stage].line.number) + ")"
            : "this run";
    const std::string error =
        std::string("The force error") +
        (!hasNote(report.estimate.notes, NoteKind::builderGrid) || present.stretchedError ? ""
         : present.judgedError > present.error.value ? " once the atoms move"
                                                     : " on the starting grid") +
        ", " + forceInWords(report, present.judgedError) + ", ";
    if (present.grade == Grade::fine)
        return error + "is too small to show in this run.";
    const Effects& effects = present.effects;
    const bool isSure = present.grade == Grade::coarse;
    if (gradeOf({.distortion = effects.distortion, .forceShare = effects.forceShare}) == present.grade)
        return error + (isSure ? "distorts " : "may distort ") + where + ".";
    if (gradeOf({.heating = effects.heating}) == present.grade)
        return error + (isSure ? "heats " : "may heat ") + where + ".";
    return error + "may shift the density of " + where + ".";
}

std::string targetInBrief(const CheckReport& report) {
    if (!report.meetsTarget)
        return "";
    return *report.meetsTarget                            ? " It meets your target."
           : report.stages[report.run->stage].meetsTarget ? " Another stage misses your target."
                                                          : " It misses your target.";
}

std::string adviceInWords(const CheckReport& report) {
    const bool hasTarget = report.meetsTarget.has_value();
    if (std::ranges::count(report.stages, Decision::noRemedy, &StageResult::decision) > 0)
        return std::string("No setting that may be advised here ") + (hasTarget ? "meets it" : "is fine") +
               (report.changes.empty() ? "." : ", though these lines help other stages.");
    if (report.changes.empty() && !report.isAsInRun)
        return "These settings will do. They are not the run's own, so export their lines.";
    const StageResult& worst = report.stages[report.worstStage()];
    if (report.changes.empty())
        return worst.present.value().grade == Grade::fine
                   ? "Keep your settings."
                   : "Without a target, you get settings that are fine.";

    const StageResult& changed =
        worst.proposed ? worst : *std::ranges::find_if(report.stages, [](const StageResult& stage) {
            return stage.proposed.has_value();
        });
    const double ratio = timeRatioOf(changed.proposed.value().setting, changed.present.value().setting);
    const bool isMend = changed.decision == Decision::mend;
    const std::string deed =
        report.present.isPlainEwald ? (hasTarget              ? "give it a mesh that meets it"
                                       : report.present.grade ? "give it a mesh that is fine and as accurate"
                                                              : "give it a mesh that is fine")
        : isMend                    ? (hasTarget ? "meet it" : "mend it")
        : hasTarget                 ? "meet it too"
        : changed.proposed.value().judgedError < 0.7 * changed.present.value().judgedError
            ? "are more accurate"
            : "are as accurate";
    std::string text = "These lines " + deed +
                       (isPriced(*report.run) ? ", for " + changeInWords(ratio) +
                                                    (&changed == &report.stages[report.run->stage] ? " time."
                                                     : &changed == &worst ? " time there."
                                                                          : " time in another stage.")
                        : isMend ? "."
                                 : ", and may be faster: time them.");
    Grade after = Grade::fine;
    for (const StageResult& stage : report.stages)
        after = std::max(after, (stage.proposed ? *stage.proposed : stage.present.value_or(Assessment{}))
                                    .grade.value_or(Grade::fine));
    if (after != Grade::fine)
        text += std::string(" But the run is ") + (after > worst.present.value().grade ? "then " : "still ") +
                (after == Grade::marginal ? "marginal" : "too coarse") + ": your target is loose.";
    return text;
}

std::string runInWords(const CheckReport& report) {
    const Run& run = *report.run;
    std::string text = std::string(titleOf(run.engine)) + ", " +
                       (report.isAsInRun ? run.accuracy : "not the run's own settings") + ", " +
                       std::to_string(report.estimate.system.particles) + " particles";
    if (report.stages.size() > 1)
        text += ", stage " + std::to_string(run.stage) + " (" + std::to_string(report.stages.size()) +
                (report.worstStage() == run.stage ? " in all)" : " in all; --stage picks another)");
    if (const std::optional<double> temperature = report.present.effects.temperature)
        text += (report.estimate.scenario.temperature || ownTemperatureOf(run.dynamics) ? ", "
                                                                                        : ", graded as at ") +
                formatNumber(*temperature, 4) + " K";
    else if (report.present.effects.forceShare)
        text += ", graded by a convention for reduced units";
    if (run.platform)
        text += ", " + std::string(nameOf(*run.platform));
    if (run.ranks)
        text += ", " + std::to_string(*run.ranks) + (run.ranks == 1 ? " rank" : " ranks");
    if (run.times)
        text += ". The mesh took " + percentOf(run.times->mesh) + " of a step";
    return text + ".";
}

std::string meshInWords(const Method& method) {
    return formatMeshSize(method.mesh) + ", order " + std::to_string(method.order) +
           (method.interlaced ? ", interlaced" : "") + (method.scheme == Scheme::ad ? ", ad" : "") +
           (method.slab ? ", slab " + formatNumber(method.slab->factor, 4) : "");
}

std::vector<CheckSummary::Row> tableOf(const CheckReport& report) {
    const Units& units = unitsOf(report.estimate.system.units);
    std::vector<CheckSummary::Row> rows;
    const auto add = [&](const std::string& label, const auto& cellOf) {
        const CheckSummary::Row row{label, cellOf(report.present),
                                    report.proposed ? cellOf(*report.proposed) : ""};
        if (!row.now.empty() || !row.proposed.empty())
            rows.push_back(row);
    };
    const auto addEffect = [&](const std::string& label, std::optional<double> Effects::*effect,
                               const auto& inWords) {
        add(label,
            [&](const Assessment& of) { return of.effects.*effect ? inWords(*(of.effects.*effect)) : ""; });
    };
    add("mesh",
        [&](const Assessment& of) { return of.isPlainEwald ? "none" : meshInWords(of.setting.method); });
    if (report.proposed && report.proposed->setting.method.cutoff != report.present.setting.method.cutoff)
        add("cutoff", [](const Assessment& of) { return formatNumber(of.setting.method.cutoff, 6); });
    add("force error, " + std::string(units.force), [&](const Assessment& of) {
        return of.grade ? formatNumber(of.isPlainEwald ? of.error.value : of.judgedError, 2) : "";
    });
    addEffect("of the force", &Effects::forceShare, [](double share) { return formatNumber(share, 2); });
    addEffect("distortion", &Effects::distortion, [](double share) { return "up to " + percentOf(share); });
    addEffect("heating, kT per atom and ns", &Effects::heating,
              [](double rate) { return rate < 0.001 ? "below 0.001" : "about " + formatNumber(rate, 1); });
    addEffect("density shift", &Effects::density,
              [](double share) { return share > 0 ? "up to " + percentOf(share) : "hidden by noise"; });
    if (const Quantity quantity = report.estimate.scenario.quantity; quantity != Quantity::force)
        add(std::string(nameOf(quantity)) + " error's bound, " + std::string(unitOf(quantity, units)),
            [](const Assessment& of) { return formatNumber(of.judgedAmount(), 2); });
    add("one frame's pressure error, " + std::string(units.pressure), [](const Assessment& of) {
        if (!of.pressureError)
            return std::string();
        const double total = *of.pressureError + of.constraintPressure.value_or(0) + of.backgroundPressure;
        return formatNumber(total, std::abs(total) < 100 ? 2 : 3) +
               (of.constraintPressure ? "" : " without constraints");
    });
    if (const std::optional<double> offset = report.run->slabEnergyOffset) {
        const double exact = report.reference->nonbondedEnergy.value_or(report.reference->energy);
        rows.push_back({"printed energy, " + std::string(units.energy),
                        formatNumber(exact + *offset + report.present.energyError.value_or(0), 5) +
                            " (exact " + formatNumber(exact, 4) + ")",
                        ""});
    }
    if (report.proposed && isPriced(*report.run))
        add(report.proposed->setting.timedSeconds ? "time of a step, as timed"
            : report.run->times                   ? "time of a step, by the log"
                                                  : "time of a step, by a model",
            [&](const Assessment& of) {
                return formatNumber(timeRatioOf(of.setting, report.present.setting),
                                    2 + (timeRatioOf(of.setting, report.present.setting) > 1 ? 1 : 0));
            });
    return rows;
}

} // namespace

std::string changeInWords(double ratio) {
    if (ratio >= 2)
        return formatNumber(ratio, 2) + " times as much";
    const double percent = std::round(100 * std::abs(ratio - 1));
    return percent == 0 ? "no more" : formatNumber(percent) + (ratio < 1 ? "% less" : "% more");
}

std::optional<double> timeRatioOf(const CheckReport& report) {
    if (!report.proposed || !isPriced(*report.run))
        return std::nullopt;
    return timeRatioOf(report.proposed->setting, report.present.setting);
}

CheckSummary summaryOf(const CheckReport& report) {
    const std::size_t worst = report.worstStage();
    const std::optional<Grade> grade = report.stages[worst].present.value().grade;
    CheckSummary summary{.grade = grade,
                         .title = report.isUnsound           ? "Wrong forces"
                                  : !grade                   ? "Not graded"
                                  : grade == Grade::fine     ? "Fine"
                                  : grade == Grade::marginal ? "Marginal"
                                                             : "Too coarse",
                         .finding = findingInWords(report, worst),
                         .advice = (targetInBrief(report) + " " + adviceInWords(report)).substr(1),
                         .run = runInWords(report),
                         .table = tableOf(report),
                         .notes = notesOf(report.estimate)};
    summary.headline = summary.finding + ' ' + summary.advice;
    for (const EngineInput& change : report.changes)
        summary.changes.push_back({describeReplaced(change), linesOrEditsOf(change)});
    if (const auto& better = report.betterAlpha) {
        summary.betterAlpha =
            "On the same mesh, " + alphaInWords(report.estimate, better->checked.setting.alpha, 4) +
            " leaves " + changeInWords(better->checked.error.value / report.present.error.value) +
            " error. " + (better->line.sideEffect.empty() ? "" : better->line.sideEffect + " ") +
            "To set it, put this line " + better->line.place + ":";
        summary.alphaLine = better->line.text;
    }
    if (hasNote(summary.notes, NoteKind::backgroundVirial)) // which says all that matters of it
        std::erase_if(summary.notes, [](const Note& note) { return note.kind == NoteKind::netCharge; });
    std::ranges::stable_sort(summary.notes, {}, [](const Note& note) { return urgencyOf(note.kind); });
    return summary;
}

} // namespace p3m
