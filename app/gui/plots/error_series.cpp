#include "app/gui/plots/error_series.h"

#include "app/gui/document/document.h"
#include "app/gui/document/pin_board.h"
#include "app/gui/document/snapshot_estimator.h"
#include "app/gui/jobs/window_words.h"
#include "app/gui/plots/series_parts.h"
#include "app/gui/widgets/text.h"
#include "core/reports/analytic_validity.h"

#include <algorithm>

namespace p3m::gui {
namespace {

const SeriesKind& seriesKindOf(const Document& document) {
    return document.estimate()->quantity ? amountSeries() : forceSeries();
}

/// The analytic line comes in two pieces, which share a point: within its range, and faded beyond it.
void appendLine(std::vector<ErrorSeries>& all, ErrorSeries line, const EstimateReport& report) {
    if (line.role == Role::analytic) {
        ErrorSeries beyond = line;
        beyond.faded = true;
        beyond.label += ", out of its range";
        for (std::size_t index = 0; index < report.curve.size(); ++index) {
            if (!analyticHolds(report.curve[index]))
                line.values[index] = qQNaN();
            else if (analyticHolds(report.curve[std::min(index + 1, report.curve.size() - 1)]) &&
                     analyticHolds(report.curve[index - (index > 0 ? 1 : 0)]))
                beyond.values[index] = qQNaN();
        }
        all.push_back(std::move(beyond));
    }
    all.push_back(std::move(line));
}

ErrorSeries asPinned(ErrorSeries series, const Document& document, std::size_t index) {
    series.label = toQt(document.shownPins()[index].name) + ": " + series.label;
    series.colour = pinColourOf(document, index);
    series.pin = index;
    return series;
}

void appendPin(std::vector<ErrorSeries>& all, const Document& document, std::size_t index) {
    const Pin pin = document.shownPins()[index];
    const auto report = document.pins().estimateOf(pin);
    if (!report)
        return;
    const EstimateReport& current = *document.estimate();
    const bool sharesRealSpace = report->system.ensemble == current.system.ensemble &&
                                 report->method.cutoff == current.method.cutoff &&
                                 report->method.slab == current.method.slab;
    for (const ErrorSeries& line : seriesKindOf(document).pinnedLines(document, *report))
        if (line.role != Role::real || !sharesRealSpace)
            appendLine(all, asPinned(line, document, index), *report);
    if (const MeasuredCurve& measured = document.measurer().curveOf(pin);
        !measured.forces.empty() && showsCurve(document, "measured"))
        all.push_back(asPinned(seriesKindOf(document).pinnedPoints(measured, *report), document, index));
}

LegendEntry pinEntryOf(const Document& document, std::size_t index) {
    const Pin pin = document.shownPins()[index];
    LegendEntry entry{asPinned(styleOf("total", {}, Role::total), document, index)};
    // Names tell the pins from each other, and so are silent on a system that all of them share.
    const auto& pins = document.scenario().pins;
    const bool sharesOtherSystem = pin.system != document.scenario().system &&
                                   !document.exploration().lesson &&
                                   std::ranges::count(pins, pin.system, &Pin::system) == std::ssize(pins);
    entry.isProposal = index == pins.size();
    entry.sample.label = toQt(pin.name) + (sharesOtherSystem ? " (other system)" : "");
    const auto report = document.pins().estimateOf(pin);
    if (!report)
        return entry;
    entry.help =
        toQt(describe(report->method)) + (entry.isProposal ? ". Tune moves the sliders there."
                                                           : ". Click to rename this pin or go back to it.");
    const SeriesList lines = seriesKindOf(document).pinnedLines(document, *report);
    entry.sample.measured = lines.empty();
    if (lines.empty())
        return entry;
    entry.sample.role = lines.front().role;
    entry.value = readLine(lines.front(), pin.alpha.value_or(document.estimate()->chosen.alpha));
    if (report->snapshot && entry.sample.role != Role::snapshot && showsCurve(document, "snapshot"))
        entry.sample.label += ", if random";
    return entry;
}

} // namespace

QColor pinColourOf(const Document& document, std::size_t pin) {
    return pin < document.scenario().pins.size() ? theme().seriesColour(static_cast<int>(pin))
                                                 : theme().good();
}

ErrorSeries styleOf(const QString& curve, const QString& label, Role role, bool measured) {
    return {curve, label, role, theme().colour(role), measured};
}

std::optional<double> readLine(const ErrorSeries& line, double alpha) {
    if (line.alphas.size() < 2 || alpha < line.alphas.front() || alpha > line.alphas.back())
        return {};
    const auto above = std::lower_bound(line.alphas.begin() + 1, line.alphas.end(), alpha);
    const auto index = static_cast<std::size_t>(above - line.alphas.begin());
    const double share = (alpha - above[-1]) / (*above - above[-1]);
    return std::pow(line.values[index - 1], 1 - share) * std::pow(line.values[index], share);
}

bool showsCurve(const Document& document, const QString& curve) {
    return std::ranges::count(document.presentation().hiddenCurves, curve.toStdString()) == 0;
}

void toggleCurve(Document& document, const QString& curve) {
    document.present([name = curve.toStdString()](Presentation& shown) {
        if (std::erase(shown.hiddenCurves, name) == 0)
            shown.hiddenCurves.push_back(name);
    });
}

std::vector<ErrorSeries> errorSeriesOf(const Document& document) {
    const Measurer& measurer = document.measurer();
    std::vector<ErrorSeries> all;
    for (std::size_t index = 0; index < document.shownPins().size(); ++index)
        appendPin(all, document, index);
    for (ErrorSeries& line : seriesKindOf(document).lines(document))
        if (showsCurve(document, line.curve))
            appendLine(all, std::move(line), *document.estimate());
    for (ErrorSeries& points : seriesKindOf(document).points(document)) {
        points.faded = measurer.pointsAreStale();
        if (!points.alphas.empty() && showsCurve(document, points.curve))
            all.push_back(std::move(points));
    }
    // Lines, then points, and the points of the pins last: they would vanish under those of the same
    // settings.
    std::ranges::stable_sort(all, {}, [](const ErrorSeries& series) {
        return !series.measured ? 0 : series.pin ? 2 : 1;
    });
    return all;
}

std::vector<LegendEntry> legendOf(const Document& document) {
    std::vector<LegendEntry> entries = seriesKindOf(document).legend(document);
    for (LegendEntry& entry : entries) {
        entry.shown = showsCurve(document, entry.sample.curve);
        entry.help += QString(entry.value ? " The number is its value at the α marker." : "") +
                      " Click to show or hide it.";
    }
    for (std::size_t index = 0; index < document.shownPins().size(); ++index)
        entries.push_back(pinEntryOf(document, index));
    return entries;
}

std::optional<double> pinnedValueOf(const Document& document, std::size_t pin) {
    return pinEntryOf(document, pin).value;
}

std::vector<double> framedErrorsOf(const Document& document) {
    const Measurer& measurer = document.measurer();
    const auto own =
        document.snapshot().isCurrent() ? document.snapshot().informedEstimate() : document.estimate();
    std::vector<double> errors =
        seriesKindOf(document).totals(*own, measurer.pointsAreCurrent() ? measurer.curve() : MeasuredCurve());
    errors.push_back(document.scenario().target.value_or(0));
    for (const Pin& pin : document.shownPins())
        if (const auto report = document.pins().estimateOf(pin))
            std::ranges::copy(seriesKindOf(document).totals(*report, measurer.curveOf(pin)),
                              std::back_inserter(errors));
    return errors;
}

QString absenceOf(const Document& document) {
    if (const auto& estimate = document.estimate()->quantity)
        return estimate->obstacle && document.measurer().curve().amounts.empty()
                   ? toQt(describe(*estimate->obstacle))
                   : QString();
    const SnapshotCurve* snapshot = document.snapshot().curve();
    if (!snapshot || snapshot->chosen.errors || snapshot->reasons.empty() || document.snapshot().isStale() ||
        !showsCurve(document, "snapshot"))
        return {};
    return "This snapshot has no value here. " + inWindowWords(snapshot->reasons.front());
}

QPen linePenOf(const ErrorSeries& series) {
    QPen pen = theme().pen(series.role);
    pen.setColor(withOpacity(series.colour, series.faded ? series.role == Role::snapshot ? 0.3 : 0.55 : 1));
    if (series.pin && (series.role == Role::total || series.role == Role::snapshot))
        pen.setWidthF(1.7 * theme().scale());
    if (series.isFaint) {
        pen.setWidthF(1.2 * theme().scale());
        pen.setColor(blend(series.colour, theme().paper(), 0.55));
    }
    if (series.curve == "bias") { // a band, which still shows where the total lies on it
        pen.setWidthF(7 * theme().scale());
        pen.setColor(blend(series.colour, theme().paper(), 0.55));
    }
    return pen;
}

} // namespace p3m::gui
