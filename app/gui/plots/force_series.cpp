#include "app/gui/plots/series_parts.h"

#include "app/gui/document/document.h"
#include "app/gui/document/snapshot_estimator.h"
#include "app/gui/widgets/text.h"
#include "core/reports/analytic_validity.h"

#include <algorithm>

namespace p3m::gui {
namespace {

struct EstimatedCurve {
    const char* name;
    const char* label;
    Role role;
    double (*valueAt)(const EstimatePoint&);
    const char* help;
};

const std::array<EstimatedCurve, 4> estimatedCurves{{
    {"total", "Total", Role::total, [](const EstimatePoint& point) { return point.total; },
     "The estimated rms force error for charges at random places: its parts added in quadrature."},
    {"real", "Cutoff error", Role::real, [](const EstimatePoint& point) { return point.real; },
     "The error of cutting the pair sum off, by Kolafa and Perram. It falls as α grows."},
    {"full", "Mesh error", Role::reciprocal, [](const EstimatePoint& point) { return point.full; },
     "The full estimate of the mesh's error, summed over all of its waves. It rises as α grows."},
    {"analytic", "Mesh error, analytic", Role::analytic,
     [](const EstimatePoint& point) { return point.analytic.value_or(qQNaN()); },
     "Deserno and Holm's short formula for the error of the mesh. It is drawn faint where it no longer "
     "holds."},
}};

ErrorSeries lineOf(const EstimatedCurve& curve, const EstimateReport& report) {
    return tracing(styleOf(curve.name, curve.label, curve.role), report.curve, curve.valueAt,
                   report.divisor());
}

double snapshotTotalAt(const SnapshotPoint& point) {
    return point.errors ? point.errors->total : qQNaN();
}

bool hasValues(const std::optional<SnapshotCurve>& snapshot) {
    return snapshot && std::ranges::any_of(snapshot->curve, [](const SnapshotPoint& point) {
               return point.errors.has_value();
           });
}

/// The snapshot's curve, if it is shown. The parts are then its own, and what holds for random charges is
/// faint.
const SnapshotCurve* leadingSnapshotOf(const Document& document) {
    const SnapshotCurve* own = document.snapshot().curve();
    const auto hasValue = [](const SnapshotPoint& point) { return point.errors.has_value(); };
    return own && showsCurve(document, "snapshot") && std::ranges::any_of(own->curve, hasValue) ? own
                                                                                                : nullptr;
}

bool isPart(const EstimatedCurve& curve) {
    return curve.role == Role::real || curve.role == Role::reciprocal;
}

double partAt(const SnapshotPoint& point, const EstimatedCurve& curve) {
    return !point.errors ? qQNaN() : curve.role == Role::real ? point.errors->real : point.errors->reciprocal;
}

ErrorSeries snapshotStyle() {
    return styleOf("snapshot", "This snapshot", Role::snapshot);
}

ErrorSeries layersStyle() {
    return styleOf("layers", "Image layers", Role::layers);
}

ErrorSeries measuredStyle() {
    return styleOf("measured", "Measured", Role::total, true);
}

ErrorSeries ewaldLineOf(const EstimateReport& report) {
    ErrorSeries series =
        styleOf("ewald", report.method.slab ? "Plain Ewald sum, periodic" : "Plain Ewald sum", Role::ewald);
    for (std::size_t index = 0; index < report.ewaldReciprocal.size(); ++index) {
        series.alphas.push_back(report.curve[index].alpha);
        series.values.push_back(report.ewaldReciprocal[index] / report.divisor());
    }
    return series;
}

ErrorSeries pointsOf(ErrorSeries series, std::span<const MeasuredPoint> points,
                     Measurement MeasuredPoint::*part, double divisor) {
    for (const MeasuredPoint& point : points) {
        series.alphas.push_back(point.alpha);
        series.values.push_back((point.*part).value / divisor);
        if (part == &MeasuredPoint::total)
            series.uncertainties.push_back(point.total.uncertainty / divisor);
    }
    return series;
}

SeriesList forceLines(const Document& document) {
    const EstimateReport& report = *document.estimate();
    SeriesList all;
    const SnapshotCurve* own = leadingSnapshotOf(document);
    if (report.method.slab)
        all.push_back(tracing(
            layersStyle(), report.curve,
            [own](const EstimatePoint& point) { return own ? own->layers : point.layers; },
            report.divisor()));
    for (auto curve = estimatedCurves.rbegin(); curve != estimatedCurves.rend(); ++curve) {
        if (own && isPart(*curve)) {
            all.push_back(tracing(
                styleOf(curve->name, curve->label, curve->role), own->curve,
                [&](const SnapshotPoint& point) { return partAt(point, *curve); }, report.divisor()));
            all.back().faded = document.snapshot().isStale();
        } else {
            all.push_back(lineOf(*curve, report));
            all.back().isFaint = own != nullptr;
        }
    }
    if (!report.ewaldReciprocal.empty())
        all.push_back(ewaldLineOf(report));
    if (const SnapshotCurve* snapshot = document.snapshot().curve()) {
        all.push_back(tracing(snapshotStyle(), snapshot->curve, snapshotTotalAt, report.divisor()));
        all.back().faded = document.snapshot().isStale();
    }
    return all;
}

SeriesList forcePoints(const Document& document) {
    const EstimateReport& report = *document.estimate();
    SeriesList all;
    const auto add = [&](const ErrorSeries& style, Measurement MeasuredPoint::*part) {
        all.push_back(pointsOf(style, document.measurer().points(), part, report.divisor()));
    };
    const auto addPart = [&](const char* line, const QString& name, Role role,
                             Measurement MeasuredPoint::*part) {
        if (document.scenario().pins.empty() && showsCurve(document, line))
            add(styleOf("measured-parts", "Measured, " + name, role, true), part);
    };
    if (report.method.slab)
        addPart("layers", "image layers", Role::layers, &MeasuredPoint::layers);
    addPart("real", "cutoff", Role::real, &MeasuredPoint::real);
    addPart("full", "mesh", Role::reciprocal, &MeasuredPoint::reciprocal);
    add(measuredStyle(), &MeasuredPoint::total);
    return all;
}

SeriesList pinnedForceLines(const Document& document, const EstimateReport& pinned) {
    if (showsCurve(document, "snapshot") && hasValues(pinned.snapshot))
        return {tracing(snapshotStyle(), pinned.snapshot->curve, snapshotTotalAt, pinned.divisor())};
    if (showsCurve(document, "total") || pinned.scenario.alpha)
        return {lineOf(estimatedCurves[0], pinned)};
    SeriesList lines;
    for (const std::size_t index : {2, 3, 1})
        if (showsCurve(document, estimatedCurves[index].name))
            lines.push_back(lineOf(estimatedCurves[index], pinned));
    return lines;
}

ErrorSeries pinnedForcePoints(const MeasuredCurve& measured, const EstimateReport& pinned) {
    return pointsOf(measuredStyle(), measured.forces, &MeasuredPoint::total, pinned.divisor());
}

LegendEntry snapshotEntryOf(const Document& document) {
    LegendEntry entry{
        snapshotStyle(),
        "The estimated total for the charges as they lie, from the neighbours of a few hundred of them."};
    if (const SnapshotCurve* snapshot = document.snapshot().curve()) {
        for (const std::string& reason : snapshot->reasons)
            entry.help += " Where it has no value: " + toQt(reason);
        if (!document.snapshot().isStale())
            entry.value = snapshotTotalAt(snapshot->chosen) / document.estimate()->divisor();
    }
    return entry;
}

std::vector<LegendEntry> forceLegend(const Document& document) {
    const EstimateReport& report = *document.estimate();
    std::vector<LegendEntry> entries;
    const auto add = [&](const ErrorSeries& sample, const QString& help, std::optional<double> value = {}) {
        entries.push_back({sample, help, true, value});
    };
    const SnapshotCurve* own = leadingSnapshotOf(document);
    for (const EstimatedCurve& curve : estimatedCurves) {
        const double value = curve.valueAt(report.chosen);
        ErrorSeries sample = styleOf(curve.name, curve.label, curve.role);
        sample.isFaint = own && !isPart(curve);
        if (own && isPart(curve))
            add(sample,
                "This snapshot's own error from the " + sample.label.section(' ', 0, 0).toLower() + ".",
                document.snapshot().isStale() ? qQNaN() : partAt(own->chosen, curve) / report.divisor());
        else if (!std::isnan(value))
            add(sample, curve.help, value / report.divisor());
    }
    if (hasSnapshotCurve(report.scenario)) {
        entries.push_back(std::exchange(entries.front(), snapshotEntryOf(document)));
        entries.back().sample.label = "If random";
    }
    if (report.method.slab)
        add(layersStyle(),
            "What the slab's images along z leave: a floor that no α or mesh removes. A wider gap or the "
            "layer correction lowers it.",
            (own ? own->layers : report.chosen.layers) / report.divisor());
    if (!report.ewaldReciprocal.empty())
        add(ewaldLineOf(report), "The reciprocal error of an Ewald sum without a mesh, at its k cutoff.",
            readLine(ewaldLineOf(report), report.chosen.alpha));
    if (document.measurer().points().empty())
        return entries;
    add(measuredStyle(), "Real P3M forces less the exact ones, with a bar for the statistical uncertainty. "
                         "The points fade once the settings have changed.");
    if (document.measurer().pointsArePreliminary())
        entries.back().sample.label += " on a sample";
    if (document.scenario().pins.empty())
        add(styleOf("measured-parts", "Measured parts", Role::real, true),
            "The measured errors of the cutoff (triangles), the mesh (squares) and a slab's images "
            "(diamonds).");
    return entries;
}

std::vector<double> forceTotals(const EstimateReport& report, const MeasuredCurve& measured) {
    ErrorSeries all = pointsOf(lineOf(estimatedCurves[0], report), measured.forces, &MeasuredPoint::total,
                               report.divisor());
    if (report.snapshot)
        all = tracing(all, report.snapshot->curve, snapshotTotalAt, report.divisor());
    return all.values;
}

} // namespace

const SeriesKind& forceSeries() {
    static const SeriesKind kind{forceLines,        forcePoints, pinnedForceLines,
                                 pinnedForcePoints, forceLegend, forceTotals};
    return kind;
}

} // namespace p3m::gui
