#include "app/gui/plots/error_plot.h"

#include "app/gui/document/document.h"
#include "app/gui/document/measurer.h"
#include "app/gui/document/pin_board.h"
#include "app/gui/document/snapshot_estimator.h"
#include "app/gui/plots/legend_bar.h"
#include "app/gui/plots/quick_graph.h"
#include "app/gui/widgets/text.h"
#include "core/reports/analytic_validity.h"
#include "core/tune/search/tuner.h"

namespace p3m::gui {
namespace {

/// The decades that the plot has to show: from the lowest minimum or the target to the highest total.
QCPRange neededDecades(const Document& document) {
    QCPRange decades;
    decades.lower = 300;
    decades.upper = -300;
    for (const double value : framedErrorsOf(document))
        if (value > 0 && std::isfinite(value)) {
            decades.lower = std::min(decades.lower, std::log10(value));
            decades.upper = std::max(decades.upper, std::log10(value));
        }
    return decades.lower <= decades.upper ? decades : QCPRange(-8, 0);
}

QString captionOf(const EstimateReport& report) {
    const Ensemble& ensemble = report.system.ensemble;
    return QString("N = %1, Q² = %2, box %3; %4.")
        .arg(QString::number(ensemble.charges.charged), numberText(ensemble.charges.squares, 6),
             toQt(formatCellShape(ensemble.cell.shape(), 4)), toQt(describe(report.method)));
}

/// The minimum that α follows while it is left open. A system that is not random has none but for the force.
std::optional<OperatingPoint> estimatedOptimumOf(const EstimateReport& report) {
    if (!report.quantity)
        return OperatingPoint{report.optimum.alpha, report.optimum.total / report.divisor()};
    if (report.quantity->obstacle || hasStructure(report.scenario.system))
        return std::nullopt;
    return OperatingPoint{report.quantity->optimum.alpha, report.quantity->optimum.total().rms()};
}

} // namespace

ErrorPlot::ErrorPlot(Document& document)
    : Plot("Force error against alpha"), document_(document), coarseBand_(addGuide(xAxis, Role::guide, {})),
      roundingBand_(addGuide(yAxis, Role::guide, "lost in rounding")),
      layersBand_(addGuide(yAxis, Role::layers, {})), marks_(new ErrorMarks(*this)) {
    setObjectName("error-plot");
    setAccessibleDescription(
        "Left and Right move the α marker, Up and Down the target. Shift with them pans.");
    setLogarithmic(yAxis);
    coarseBand_->setLabelRow(-1); // at a large α the curves run along the top
    layersBand_->setLabelledAtEnd();
    staleTimer_.setSingleShot(true);
    staleTimer_.setInterval(250);
    connect(&staleTimer_, &QTimer::timeout, this, [this] { setStale(!document_.estimateIsCurrent()); });
    connect(&document, &Document::scenarioChanged, &staleTimer_, [this] {
        if (!staleTimer_.isActive())
            staleTimer_.start();
    });
    connect(&document, &Document::estimateChanged, this, [this] {
        staleTimer_.stop();
        if (!document_.estimateIsCurrent())
            staleTimer_.start();
        setStale(false);
        refresh();
    });
    // Until the next edit, the axis follows from the curves alone. So a file opens on the axis it was saved
    // with.
    const auto refit = [this] {
        refitsErrorAxis_ = true;
        refresh();
    };
    connect(&document, &Document::opened, this, refit);
    connect(&document, &Document::saved, this, refit);
    connect(&document, &Document::scenarioChanged, this, [this] { refitsErrorAxis_ = false; });
    connect(&document, &Document::presentationChanged, this, &ErrorPlot::refresh);
    connect(&document.pins(), &PinBoard::changed, this, &ErrorPlot::refresh);
    connect(&document.snapshot(), &SnapshotEstimator::changed, this, &ErrorPlot::refresh);
    connect(&document.measurer(), &Measurer::pointsChanged, this, &ErrorPlot::refresh);
    connect(this, &Plot::navigated, this, &ErrorPlot::keepZoom);
    whenThemed(this, [this] {
        axisRect()->setMinimumMargins({8, theme().scaled(25), 18, 8});
        refresh();
    });
}

void ErrorPlot::refresh() {
    const auto report = document_.estimate();
    if (!report)
        return;
    series_ = errorSeriesOf(document_);
    while (bars_.size() < series_.size()) {
        bars_.push_back(new QCPErrorBars(xAxis, yAxis));
        bars_.back()->setDataPlottable(new QuickGraph(*this));
        bars_.back()->setWhiskerWidth(0);
        bars_.back()->setSymbolGap(0);
    }
    for (std::size_t index = 0; index < bars_.size(); ++index)
        showSeries(index < series_.size() ? series_[index] : ErrorSeries{}, *graph(static_cast<int>(index)),
                   *bars_[index]);
    const QString length = toQt(unitsOf(report->system.units).length);
    const bool reduced = report->system.units == UnitSystem::reduced;
    xAxis->setLabel("Splitting parameter α (1/" + (reduced ? "length" : length) + ")");
    labelErrorAxis();
    showBands();
    showMarks();
    frame();
    redraw();
}

void ErrorPlot::labelErrorAxis() {
    const auto report = document_.estimate();
    if (!report)
        return;
    const Quantity quantity = report->scenario.quantity;
    const QString name = toQt(nameOf(quantity)) + " error";
    const QString brief = errorSymbolOf(quantity) + " (" + toQt(report->targetUnit()) + ")";
    setAccessibleName(name.left(1).toUpper() + name.mid(1) + " against alpha");
    QString folded = brief;
    folded[std::max<qsizetype>(2, folded.lastIndexOf(' ', folded.size() * 3 / 5))] = '\n';
    const QFontMetrics metrics(yAxis->labelFont());
    const auto fits = [&](const QString& label) {
        return metrics.horizontalAdvance(label) < height() - theme().scaled(50);
    };
    const QString full = (quantity == Quantity::force ? "rms " : "size of the ") + name + ' ' + brief;
    yAxis->setLabel(fits(full) ? full : fits(brief) ? brief : folded);
}

void ErrorPlot::resizeEvent(QResizeEvent* event) {
    labelErrorAxis();
    Plot::resizeEvent(event);
}

void ErrorPlot::showSeries(const ErrorSeries& series, QCPGraph& line, QCPErrorBars& bars) {
    line.setName(series.label);
    line.setVisible(!series.alphas.empty());
    line.setPen(linePenOf(series));
    line.setLineStyle(series.measured ? QCPGraph::lsNone : QCPGraph::lsLine);
    const QColor colour = blend(series.colour, theme().paper(), series.faded ? 0.72 : 0);
    line.setScatterStyle(series.measured ? pointStyle(series.role, colour) : QCPScatterStyle());
    setSeries(&line, series.alphas, series.values);
    QVector<double> below;
    for (std::size_t index = 0; index < series.uncertainties.size(); ++index)
        below << std::min(series.uncertainties[index], 0.99 * series.values[index]);
    bars.setData(below, {series.uncertainties.begin(), series.uncertainties.end()});
    bars.setPen(QPen(colour, 1.2 * theme().scale()));
    bars.setVisible(!below.isEmpty());
}

void ErrorPlot::showBands() {
    const EstimateReport& report = *document_.estimate();
    const double coarse =
        1 / largestSpacing(meshCellOf(report.system.ensemble.cell, report.method), report.method.mesh);
    const bool showsAnalytic =
        !report.quantity && report.chosen.analytic && showsCurve(document_, "analytic");
    const double limit = showsAnalytic ? analyticLimitOf(report.curve).value_or(qInf()) : qInf();
    coarseBand_->setBand(std::min(coarse, limit), qInf());
    coarseBand_->setLabel(limit < coarse ? "analytic estimate fails" : "mesh too coarse");
    coarseBand_->setAvoided(report.chosen.alpha);
    roundingBand_->setBand(0,
                           report.quantity ? 0 : roundingFloorOf(report.system.ensemble) / report.divisor());
    const SnapshotCurve* own = document_.snapshot().isStale() ? nullptr : document_.snapshot().curve();
    const bool hasFloor = !report.quantity && showsCurve(document_, "layers");
    layersBand_->setLabel(own ? "snapshot's floor" : "slab's floor");
    layersBand_->setBand(0, hasFloor ? (own ? own->layers : report.chosen.layers) / report.divisor() : 0);
}

void ErrorPlot::showMarks() {
    const EstimateReport& report = *document_.estimate();
    ErrorMarks::Values values{report.chosen.alpha, {}, report.scenario.target};
    if (showsCurve(document_, "total"))
        values.optimum = estimatedOptimumOf(report);
    values.assumesRandom = hasStructure(report.scenario.system);
    values.isBesideProposal = document_.shownPins().size() > document_.scenario().pins.size();
    values.note = absenceOf(document_);
    if (const SnapshotCurve* own = document_.snapshot().curve();
        own && own->optimum && !document_.snapshot().isStale() && showsCurve(document_, "snapshot"))
        values.snapshotOptimum = {own->optimum->alpha, own->optimum->total / report.divisor()};
    const std::vector<Pin> pins = document_.shownPins();
    std::optional<std::size_t> named;
    for (std::size_t index = 0; index < series_.size(); ++index) {
        const ErrorSeries& series = series_[index];
        values.besideMeasurement = values.besideMeasurement || (series.measured && !series.alphas.empty());
        values.graphs.push_back(graph(static_cast<int>(index)));
        if (series.pin && !series.measured && !series.faded && std::exchange(named, series.pin) != series.pin)
            values.names.push_back(
                {toQt(pins[*series.pin].name), series.colour, graph(static_cast<int>(index))});
    }

    for (std::size_t index = 0; index < pins.size(); ++index)
        if (const auto alpha = pins[index].alpha; alpha)
            if (const auto value = pinnedValueOf(document_, index); value > 0.0)
                values.pinnedAlphas.push_back({{*alpha, value.value_or(0)}, pinColourOf(document_, index)});
    marks_->setValues(std::move(values));
}

void ErrorPlot::frame() {
    const EstimateReport& report = *document_.estimate();
    if (!document_.estimateIsCurrent())
        return;
    // A margin keeps the outermost points whole. A range that the user has just zoomed to stays as it is.
    const QCPRange alphas(report.curve.front().alpha, report.curve.back().alpha);
    if (std::abs(xAxis->range().lower - alphas.lower) + std::abs(xAxis->range().upper - alphas.upper) >
        1e-9 * alphas.size())
        xAxis->setRange(alphas.center(), 1.025 * alphas.size(), Qt::AlignCenter);
    if (const auto range = document_.presentation().errorRange) {
        yAxis->setRange((*range)[0], (*range)[1]);
        refitsErrorAxis_ = true;
        return;
    }
    const QCPRange needed = neededDecades(document_);
    const double below = needed.lower - std::log10(yAxis->range().lower);
    const double above = std::log10(yAxis->range().upper) - needed.upper;
    const bool suits = below > 0.25 && below < 3.6 && above > 0 && above < 2.5;
    if (refitsErrorAxis_ || (!suits && !document_.adjusting()))
        yAxis->setRange(std::pow(10, std::floor(needed.lower - 1.0)),
                        std::pow(10, std::ceil(needed.upper + 0.05)));
}

void ErrorPlot::goHome() {
    document_.fitAlphaRange();
    refitsErrorAxis_ = true;
}

Figure ErrorPlot::figure() {
    if (!document_.estimate())
        return Plot::figure();
    return withLegend(Plot::figure(), legendOf(document_), captionOf(*document_.estimate()));
}

DataTable ErrorPlot::table() const {
    DataTable numbers{{"series", xAxis->label(), yAxis->label().simplified(), "uncertainty"}, {}};
    for (const ErrorSeries& series : series_) {
        const QString label =
            series.label + (series.faded && series.role != Role::analytic ? ", at earlier settings" : "");
        for (std::size_t index = 0; index < series.alphas.size(); ++index)
            if (!std::isnan(series.values[index]))
                numbers.rows.push_back(
                    {label, series.alphas[index], series.values[index],
                     series.uncertainties.empty() ? QVariant() : series.uncertainties[index]});
    }
    return numbers;
}

} // namespace p3m::gui
