#include "core/output/check_output.h"

#include "core/output/check_summary.h"
#include "core/output/notes.h"
#include "core/output/table.h"
#include "core/output/tuning_words.h"

namespace p3m {
namespace {

Json checkedJson(const Assessment& checked, double divisor) {
    return {{"alpha", checked.setting.alpha},
            {"measured", checked.error.value / divisor},
            {"uncertainty", checked.error.uncertainty / divisor},
            {"estimated", checked.setting.total / divisor},
            {"energy_error", valueOrNull(checked.energyError)},
            {"pressure_error", valueOrNull(checked.pressureError)},
            {"quantity_bound", checked.setting.quantity ? Json(checked.setting.quantity->bound) : Json()},
            {"layers", checked.setting.method.slab ? Json(checked.layers / divisor) : Json()},
            {"cost", costJson(checked.setting)}};
}

} // namespace

std::string textOf(const CheckReport& report, bool isVerbose) {
    const CheckSummary summary = summaryOf(report);
    std::string text;
    const auto add = [&](std::string_view label, const std::string& words) {
        if (!words.empty())
            text += labelledParagraph(label, words);
    };
    const SystemSummary& system = report.estimate.system;
    add("Run", std::string(titleOf(report.run->engine)) + ", " + std::to_string(system.particles) +
                   " particles, units " + std::string(nameOf(system.units)));
    add("Settings", summary.settings);
    add("Error", summary.error);
    add("", summary.belief);
    add("", summary.layers);
    add("", summary.quantities);
    add("Target", summary.target);
    add("Usual", summary.usual);
    for (const std::string& sentence : summary.unmodelled)
        add("Left out", sentence);
    if (isVerbose && report.search)
        text += labelledList(
            "Tried", describeTrials(*report.search, report.goal.aim,
                                    report.proposed ? std::optional(report.proposed->setting) : std::nullopt,
                                    report.estimate.divisor()));
    text += '\n';
    add("Advice", summary.advice);
    add("Better α", summary.betterAlpha);
    if (report.betterAlpha)
        text += "\n" + summary.alphaLine + "\n";
    add("Settings", summary.proposal);
    add("Error", summary.proposalError);
    add("", summary.proposalQuantities);
    for (const std::string& line : summary.replaces)
        text += labelledLine(&line == &summary.replaces.front() ? "Replace" : "", line);
    if (report.proposed)
        text += (summary.replaces.empty() ? "Paste these lines:\n\n" : "with these lines:\n\n") +
                report.input.lines;
    return text;
}

Json jsonOf(const CheckReport& report) {
    const double divisor = report.estimate.divisor();
    const CheckSummary summary = summaryOf(report);
    Json json = jsonOf(report.estimate);
    if (!report.reportedError())
        json["run"]["reported_error"] = nullptr;
    json["warnings"] = warningsOf(report);
    json["reference"] = jsonOf(*report.reference);
    json["perfect_lattice"] = report.isPerfectLattice;
    json["present"] = checkedJson(report.present, divisor);
    json["proposed"] = nullptr;
    std::optional<double> alpha;
    if (report.proposed) {
        json["proposed"] = checkedJson(*report.proposed, divisor);
        json["proposed"]["method"] = jsonOf(report.proposed->setting.method);
        json["proposed"]["method"]["engine"] = json["method"]["engine"];
        alpha = report.proposed->setting.alpha;
    }
    json["export"] = exportJson(report.run->engine, alpha, report.input);
    Verdict verdict{.headline = summary.advice,
                    .details = {summary.error, summary.belief, summary.layers, summary.quantities,
                                summary.target, summary.usual, summary.betterAlpha, summary.alphaLine},
                    .meetsTarget = report.meetsTarget};
    std::erase(verdict.details, "");
    json["verdict"] = jsonOf(verdict);
    return json;
}

std::vector<std::string> warningsOf(const CheckReport& report) {
    Notes notes = notesOf(report.estimate);
    std::erase_if(notes, [](const Note& note) { return note.kind == NoteKind::leftOut; });
    return describe(notes);
}

} // namespace p3m
