#include "core/output/check_output.h"

#include "core/output/check_details.h"
#include "core/output/check_summary.h"
#include "core/output/notes.h"
#include "core/output/table.h"

namespace p3m {
namespace {

Json gradeJson(const std::optional<Grade>& grade) {
    return grade ? Json(nameOf(*grade)) : Json();
}

Json measuredJson(const Assessment& found, double divisor) {
    return found.grade ? Json(found.error.value / divisor) : Json();
}

Json assessmentJson(const Assessment& found, double divisor) {
    const Effects& effects = found.effects;
    return {
        {"alpha", found.setting.alpha},
        {"measured", measuredJson(found, divisor)},
        {"uncertainty", found.error.uncertainty / divisor},
        {"estimated", found.setting.total / divisor},
        {"measured_after_deformation", found.stretchedError ? Json(*found.stretchedError / divisor) : Json()},
        {"energy_error", valueOrNull(found.energyError)},
        {"pressure_error", valueOrNull(found.pressureError)},
        {"constraint_pressure", valueOrNull(found.constraintPressure)},
        {"background_pressure", found.backgroundPressure},
        {"quantity_bound", found.setting.quantity ? Json(found.setting.quantity->bound) : Json()},
        {"layers", found.setting.method.slab ? Json(found.layers / divisor) : Json()},
        {"cost", costJson(found.setting)},
        {"grade", gradeJson(found.grade)},
        {"effects",
         {{"temperature", valueOrNull(effects.temperature)},
          {"distortion", valueOrNull(effects.distortion)},
          {"heating", valueOrNull(effects.heating)},
          {"density", valueOrNull(effects.density)}}}};
}

Json stagesJson(const CheckReport& report) {
    Json stages = Json::array();
    for (std::size_t index = 0; index < report.stages.size(); ++index) {
        const InputLine line =
            report.run->stages.empty()
                ? InputLine{report.estimate.scenario.system.snapshot.value().run.filename().string()}
                : report.run->stages[index].line;
        const Assessment present = report.stages[index].present.value_or(Assessment{});
        stages.push_back({{"file", line.file},
                          {"line", line.number > 0 ? Json(line.number) : Json()},
                          {"measured", measuredJson(present, report.estimate.divisor())},
                          {"grade", gradeJson(present.grade)}});
    }
    return stages;
}

std::string tableText(const std::vector<CheckSummary::Row>& rows, bool hasProposal) {
    std::vector<std::vector<std::string>> cells;
    if (hasProposal)
        cells.push_back({"", "now", "proposed"});
    for (const CheckSummary::Row& row : rows)
        cells.push_back({row.label, row.now, row.proposed});
    return inColumns(cells);
}

} // namespace

std::string textOf(const CheckReport& report, bool isVerbose) {
    const CheckSummary summary = summaryOf(report);
    std::string text = labelledParagraph(summary.title, summary.headline) +
                       labelledParagraph("Run", summary.run) + '\n' +
                       tableText(summary.table, report.proposed.has_value());
    for (const CheckSummary::Change& change : summary.changes)
        text += '\n' + labelledList("Replace", change.replaces) +
                (change.replaces.empty() ? "Paste these lines:\n" : "with these lines:\n") + change.lines;
    if (report.betterAlpha)
        text += '\n' + labelledParagraph("Better α", summary.betterAlpha) + summary.alphaLine + '\n';
    std::string notes;
    for (const Note& note : summary.notes)
        if (isVerbose || urgencyOf(note.kind) != Urgency::low)
            notes += labelledParagraph(note.kind == NoteKind::leftOut ? "Left out" : "Note", describe(note));
    text += notes.empty() ? "" : '\n' + notes;
    if (isVerbose)
        text += '\n' + labelledList("Details", detailsOf(report)) +
                labelledList("Stages", describeStages(report)) +
                labelledList("Tried", describeTrials(report));
    return text;
}

Json jsonOf(const CheckReport& report) {
    const double divisor = report.estimate.divisor();
    const CheckSummary summary = summaryOf(report);
    Json json = jsonOf(report.estimate);
    if (!report.reportedError())
        json["run"]["reported_error"] = nullptr;
    json["run"]["stages"] = stagesJson(report);
    json["warnings"] = warningsOf(report);
    json["notes"] = notesJson(summary.notes);
    json["reference"] = jsonOf(*report.reference);
    json["perfect_lattice"] = report.isPerfectLattice;
    json["unsound_scheme"] = report.isUnsound;
    json["present"] = assessmentJson(report.present, divisor);
    json["proposed"] = nullptr;
    json["better_alpha"] = nullptr;
    if (report.proposed) {
        json["proposed"] = assessmentJson(*report.proposed, divisor);
        json["proposed"]["method"] = jsonOf(report.proposed->setting.method);
        json["proposed"]["method"]["engine"] = nameOf(report.run->engine);
    }
    if (const auto& better = report.betterAlpha)
        json["better_alpha"] = {{"alpha", better->checked.setting.alpha},
                                {"measured", better->checked.error.value / divisor},
                                {"lines", better->line.text + '\n'}};
    json["export"] = exportJson(
        report.run->engine, report.proposed ? std::optional(report.proposed->setting.alpha) : std::nullopt,
        report.input);
    Verdict verdict{.headline = summary.title + ". " + summary.headline,
                    .details = detailsOf(report),
                    .meetsTarget = report.meetsTarget};
    if (report.betterAlpha)
        verdict.details.insert(verdict.details.end(), {summary.betterAlpha, summary.alphaLine});
    json["verdict"] = jsonOf(verdict);
    json["verdict"]["grade"] = gradeJson(summary.grade);
    return json;
}

std::vector<std::string> warningsOf(const CheckReport& report) {
    Notes notes = notesOf(report.estimate);
    std::erase_if(notes, [](const Note& note) { return note.kind == NoteKind::leftOut; });
    return describe(notes);
}

} // namespace p3m
