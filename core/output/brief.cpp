#include "core/output/brief.h"

#include "core/io/input/text_reader.h"
#include "core/output/check_details.h"
#include "core/output/notes.h"
#include "core/output/tuning_words.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <cmath>
#include <sstream>

namespace p3m {
namespace {

using DiffKind = Brief::Line::Kind;

/// The lines that are no comments, with single blanks.
std::vector<std::string> commandsIn(const std::string& text) {
    std::vector<std::string> commands;
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);) {
        std::istringstream words(line);
        std::string command;
        for (std::string word; words >> word;)
            command += (command.empty() ? "" : " ") + io::printable(word);
        if (!command.empty() && std::string_view("#;!").find(command.front()) == std::string_view::npos)
            commands.push_back(command);
    }
    return commands;
}

void addHunk(const std::string& removed, const std::string& added, std::vector<Brief::Line>& diff) {
    const std::vector<std::string> before = commandsIn(removed);
    const std::vector<std::string> after = commandsIn(added);
    for (const std::string& line : before)
        if (std::ranges::count(after, line) == 0)
            diff.push_back({DiffKind::removed, line});
    for (const std::string& line : after)
        diff.push_back({std::ranges::count(before, line) == 0 ? DiffKind::added : DiffKind::kept, line});
}

/// The diff shows what linesOrEditsOf() gives: one block, or else each edit in its place.
void addToDiff(const EngineInput& input, std::vector<Brief::Line>& diff) {
    const auto addPlace = [&](const std::string& file, std::size_t line) {
        diff.push_back({DiffKind::place, io::printable(file) + ", line " + std::to_string(line)});
    };
    const auto replacedWithin = [&](std::size_t first, std::size_t count, std::string_view file) {
        std::string text;
        for (const InputLine& line : input.replaces)
            if (line.number >= first && line.number - first < count &&
                (file.empty() || file.ends_with(line.file)))
                text += line.text + '\n';
        return text;
    };
    if (!input.lines.empty()) {
        if (!input.replaces.empty() && input.replaces.front().number > 0)
            addPlace(input.replaces.front().file, input.replaces.front().number);
        return addHunk(replacedWithin(1, SIZE_MAX, {}), input.lines, diff);
    }
    for (const Edit& edit : input.edits) {
        addPlace(edit.file, edit.line);
        addHunk(replacedWithin(edit.line, edit.remove, edit.file), edit.insert, diff);
    }
}

/// The mesh and the order, and whatever else the proposal changes.
std::vector<CheckSummary::Row> settingRowsOf(const SettingsAnswer& answer) {
    std::vector<CheckSummary::Row> rows;
    const bool hasMesh = !answer.check || !answer.check->present.isPlainEwald;
    const auto add = [&](const std::string& label, bool always, const auto& cellOf) {
        const CheckSummary::Row row{label, cellOf(answer.present.method),
                                    answer.proposed ? cellOf(answer.proposed->method) : ""};
        if (always || (answer.proposed && row.now != row.proposed))
            rows.push_back({label, hasMesh || !always ? row.now : "none", row.proposed});
    };
    add("mesh", true, [](const Method& method) { return formatMeshSize(method.mesh); });
    add("order", true, [](const Method& method) { return std::to_string(method.order); });
    add("cutoff", !answer.check, [](const Method& method) { return formatNumber(method.cutoff, 4); });
    add("scheme", false, [](const Method& method) {
        return std::string(nameOf(method.scheme)) + (method.interlaced ? ", interlaced" : "");
    });
    add("slab factor", false,
        [](const Method& method) { return method.slab ? formatNumber(method.slab->factor, 4) : ""; });
    return rows;
}

void addQuantityRow(const SettingsAnswer& answer, Brief& brief) {
    const Quantity quantity = answer.estimate.scenario.quantity;
    const auto cellOf = [](const Setting& setting) {
        return setting.quantity ? formatNumber(setting.quantity->bound, 2) : "";
    };
    if (quantity != Quantity::force)
        brief.table.push_back({std::string(nameOf(quantity)) + " error, " + answer.estimate.targetUnit(),
                               cellOf(answer.present), answer.proposed ? cellOf(*answer.proposed) : ""});
}

std::string forceRowLabelOf(const EstimateReport& estimate) {
    return "force error, " + (estimate.scenario.relative ? "relative" : estimate.errorUnit());
}

/// Urgent notes are cautions. The others lead the details.
void addNotes(const Notes& notes, bool pinsTheMesh, Brief& brief) {
    for (const Urgency urgency : {Urgency::high, Urgency::medium, Urgency::low})
        for (const Note& note : notes) {
            if (urgencyOf(note.kind) != urgency)
                continue;
            const bool isCaution =
                urgency == Urgency::high || (pinsTheMesh && note.kind == NoteKind::boxChanges);
            (isCaution ? brief.cautions : brief.details).push_back(describe(note));
            brief.laterWarnings += !isCaution && urgency == Urgency::medium ? 1 : 0;
        }
}

void addMarks(const CheckReport& check, Brief& brief) {
    const auto markOf = [](const std::string& label, const std::optional<Assessment>& of) {
        return of && of->grade ? std::optional(Brief::Mark{label, placeOnScale(of->effects)}) : std::nullopt;
    };
    if (!check.isUnsound)
        brief.now = markOf("now", check.present);
    brief.proposed = markOf("proposed", check.proposed);
    if (const std::size_t worst = check.worstStage(); worst != check.run->stage)
        brief.worstStage = markOf("stage " + std::to_string(worst), check.stages[worst].present);
}

Brief briefOfCheck(const SettingsAnswer& answer, const CheckReport& check) {
    const CheckSummary summary = summaryOf(check);
    const bool needsFinding = check.isUnsound || !summary.grade || check.worstStage() != check.run->stage;
    Brief brief;
    brief.subject = std::string(titleOf(check.run->engine)) + " · " +
                    std::to_string(check.estimate.system.particles) + " particles";
    if (const std::optional<double> temperature = check.present.effects.temperature)
        brief.subject += " · " + formatNumber(*temperature, 4) + " K";
    brief.grade = check.isUnsound ? Grade::coarse : summary.grade;
    brief.title = summary.title;
    brief.advice = needsFinding ? summary.headline : summary.advice;
    addMarks(check, brief);

    const auto errorOf = [&](const Assessment& of) {
        return of.grade
                   ? formatNumber(
                         (of.isPlainEwald ? of.error.value : of.judgedError) / check.estimate.divisor(), 2)
                   : "";
    };
    brief.table = settingRowsOf(answer);
    brief.table.push_back({forceRowLabelOf(check.estimate), errorOf(check.present),
                           check.proposed ? errorOf(*check.proposed) : ""});
    addQuantityRow(answer, brief);
    if (const std::optional<double> ratio = timeRatioOf(check))
        brief.table.push_back({"time", "1", formatNumber(*ratio, *ratio > 1 ? 3 : 2)});

    for (const EngineInput& change : check.changes)
        addToDiff(change, brief.diff);
    brief.lines = linesOrEditsOf(check.input);
    if (check.changes.empty() && check.betterAlpha) {
        brief.diff = {{DiffKind::place, summary.betterAlpha}, {DiffKind::added, summary.alphaLine}};
        brief.lines = summary.alphaLine + '\n';
    }

    addNotes(summary.notes, answer.ownLines.has_value(), brief);
    brief.details.push_back(summary.finding);
    brief.details.push_back(summary.run);
    for (const CheckSummary::Row& row : summary.table)
        brief.details.push_back(row.label + ": " + row.now +
                                (row.proposed.empty() ? "" : " → " + row.proposed));
    for (const auto& texts : {detailsOf(check), describeStages(check), describeTrials(check)})
        brief.details.insert(brief.details.end(), texts.begin(), texts.end());
    return brief;
}

Brief briefOfTuning(const SettingsAnswer& answer) {
    const EstimateReport& estimate = answer.estimate;
    const auto errorOf = [&](const Setting& setting) {
        return (setting.measuredTotal ? "" : "≈ ") +
               formatNumber(setting.expectedTotal() / estimate.divisor(), 2);
    };
    Brief brief;
    brief.subject = std::to_string(estimate.system.particles) + " particles";
    brief.table = settingRowsOf(answer);
    brief.table.push_back({forceRowLabelOf(estimate), errorOf(answer.present),
                           answer.proposed ? errorOf(*answer.proposed) : ""});
    addQuantityRow(answer, brief);
    addNotes((answer.tuning ? answer.tuning->estimate : estimate).notes, false, brief);
    if (!answer.tuning) {
        brief.title = "No target";
        brief.advice = "Set one, or press Tune, for the cheapest settings that meet it.";
        return brief;
    }
    brief.title = answer.proposed ? "Not tuned" : "Tuned";
    brief.advice = "These are the cheapest settings that meet the target.";
    if (answer.proposed) {
        const double ratio = answer.proposed->cost.total() / answer.present.cost.total();
        brief.advice = "The proposal meets the target, for " + changeInWords(ratio) + " time. Tune takes it.";
        brief.table.push_back({"time", "1", formatNumber(ratio, ratio > 1 ? 3 : 2)});
    }
    const TuningReport& tuned = *answer.tuning;
    brief.details.push_back(summaryOf(tuned));
    const std::vector<std::string> trials =
        describeTrials(tuned.tuning, tuned.goal.aim, tuned.tuning.best, estimate.divisor());
    brief.details.insert(brief.details.end(), trials.begin(), trials.end());
    return brief;
}

} // namespace

double placeOnScale(const Effects& effects) {
    double place = -100;
    for (const GradeLimits& limits : gradeLimits)
        if (const double effect = (effects.*limits.effect).value_or(0); effect > 0)
            place = std::max(place, std::log(effect / limits.fine) / std::log(limits.marginal / limits.fine));
    return place;
}

Brief briefOf(const SettingsAnswer& answer) {
    Brief brief = answer.check ? briefOfCheck(answer, *answer.check) : briefOfTuning(answer);
    if (const auto& input = answer.ownLines ? answer.ownLines : answer.tunedLines) {
        brief.diff.clear();
        addToDiff(*input, brief.diff);
        brief.lines = linesOrEditsOf(*input);
        brief.cautions.insert(brief.cautions.end(), input->warnings.begin(), input->warnings.end());
    } else if (!answer.objection.empty()) {
        brief.diff.clear();
        brief.lines.clear();
        brief.cautions.push_back(answer.objection);
    }
    return brief;
}

} // namespace p3m
