// What the mouse and the keys do in the ErrorPlot.
#include "app/gui/plots/error_plot.h"

#include "app/gui/document/document.h"
#include "app/gui/document/snapshot_estimator.h"
#include "app/gui/widgets/text.h"

#include <QToolTip>

namespace p3m::gui {

void ErrorPlot::keepZoom() {
    if (!document_.estimate())
        return;
    const double best = document_.estimate()->optimum.alpha;
    const double high = std::clamp(xAxis->range().upper, best / 100, best * 100);
    const double low = std::clamp(xAxis->range().lower, high / 200, high * (1 - 1e-4));
    const std::array errors{std::clamp(yAxis->range().lower, 1e-200, 1e199),
                            std::clamp(yAxis->range().upper, 1e-199, 1e200)};
    xAxis->setRange(low, high);
    document_.adjust("zoom", [&](Scenario& scenario) {
        scenario.alphaRange = {low, high, std::max(2, document_.alphaRange().count)};
    });
    document_.present([&](Presentation& shown) { shown.errorRange = errors; });
}

void ErrorPlot::moveMarkerTo(double pixel, double snapDistance) {
    const QCPRange shown = xAxis->range();
    const auto& curve = document_.estimate()->curve;
    const double alpha = std::clamp(xAxis->pixelToCoord(pixel), curve.front().alpha, curve.back().alpha);
    const int digits = 3 + std::max(0, static_cast<int>(std::log10(alpha / shown.size()) + 0.7));
    const std::optional<double> own = document_.snapshot().bestAlpha();
    const bool snaps =
        std::abs(xAxis->coordToPixel(own.value_or(document_.estimate()->bestAlpha())) - pixel) < snapDistance;
    document_.adjust("α", [&](Scenario& scenario) {
        scenario.alpha = snaps && !scenario.locks.alpha ? own : parseReal(formatNumber(alpha, digits));
    });
}

void ErrorPlot::moveTargetTo(double pixel) {
    const double target = std::clamp(yAxis->pixelToCoord(pixel), yAxis->range().lower, yAxis->range().upper);
    document_.adjust("target",
                     [&](Scenario& scenario) { scenario.target = parseReal(formatNumber(target, 2)); });
}

void ErrorPlot::keyPressEvent(QKeyEvent* event) {
    const auto report = document_.estimate();
    const int key = report && !event->modifiers().testFlag(Qt::ShiftModifier) ? event->key() : 0;
    const Scenario& scenario = document_.scenario();
    if (key == Qt::Key_Left || key == Qt::Key_Right) {
        const double step = axisRect()->width() / (key == Qt::Key_Left ? -80.0 : 80.0);
        moveMarkerTo(xAxis->coordToPixel(scenario.alpha.value_or(report->bestAlpha())) + step,
                     std::abs(step) / 2);
    } else if (key == Qt::Key_Up || key == Qt::Key_Down) {
        const double step = axisRect()->height() / (key == Qt::Key_Up ? -40.0 : 40.0);
        const double present = report->quantity ? report->quantity->chosen.total().rms()
                                                : report->chosen.total / report->divisor();
        moveTargetTo(
            yAxis->coordToPixel(scenario.target.value_or(present > 0 ? present : yAxis->range().upper)) +
            step);
    } else {
        Plot::keyPressEvent(event);
    }
}

void ErrorPlot::mousePressEvent(QMouseEvent* event) {
    if (event->button() == Qt::LeftButton)
        dragged_ = marks_->handleAt(event->position());
    if (dragged_ == ErrorMarks::Handle::none)
        Plot::mousePressEvent(event);
}

void ErrorPlot::mouseMoveEvent(QMouseEvent* event) {
    using Handle = ErrorMarks::Handle;
    if (dragged_ == Handle::alpha) {
        moveMarkerTo(event->position().x(), 4);
    } else if (dragged_ == Handle::target) {
        moveTargetTo(event->position().y());
    } else {
        const Handle handle = marks_->handleAt(event->position());
        setCursor(handle == Handle::alpha    ? Qt::SizeHorCursor
                  : handle == Handle::target ? Qt::SizeVerCursor
                                             : Qt::ArrowCursor);
        Plot::mouseMoveEvent(event);
    }
}

void ErrorPlot::mouseReleaseEvent(QMouseEvent* event) {
    if (std::exchange(dragged_, ErrorMarks::Handle::none) == ErrorMarks::Handle::none)
        Plot::mouseReleaseEvent(event);
}

bool ErrorPlot::event(QEvent* event) {
    if (event->type() != QEvent::ToolTip)
        return Plot::event(event);
    const auto* help = static_cast<QHelpEvent*>(event);
    QToolTip::showText(help->globalPos(), tooltipText(pointDescriptionAt(help->pos())), this);
    return true;
}

QString ErrorPlot::pointDescriptionAt(QPointF position) const {
    QString description;
    double nearest = 9;
    for (const ErrorSeries& series : series_)
        for (std::size_t index = 0; series.measured && index < series.alphas.size(); ++index) {
            const QPointF point(xAxis->coordToPixel(series.alphas[index]),
                                yAxis->coordToPixel(series.values[index]));
            if (const double distance = QLineF(point, position).length(); distance <= nearest) {
                nearest = distance;
                description = series.label + " at α = " + numberText(series.alphas[index], 4) + ": " +
                              numberText(series.values[index]);
                if (!series.uncertainties.empty())
                    description += " ± " + numberText(series.uncertainties[index], 2);
            }
        }
    return description;
}

} // namespace p3m::gui
