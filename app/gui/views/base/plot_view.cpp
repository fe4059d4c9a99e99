#include "app/gui/views/base/plot_view.h"

#include <QBoxLayout>
#include <QCheckBox>

namespace p3m::gui {

PlotView::PlotView(Document& document, const ViewInfo& info)
    : ComputingView(document, info), plot_(new Plot(info.title)) {
    plot_->setAccessibleDescription(info.explanation);
    plot_->setMinimumHeight(180);
    body()->addWidget(plot_, 1);
    plot_->plotLayout()->addElement(1, 0, plot_->legend);
    plot_->axisRect()->insetLayout()->simplify();
    plot_->plotLayout()->setRowStretchFactor(1, 1e-3);
    plot_->plotLayout()->setRowSpacing(0);
    plot_->legend->setMargins({10, 0, 4, 6});
    connect(plot_, &QCustomPlot::beforeReplot, this, [this] { wrapLegend(); });
    connect(&document, &Document::opened, plot_, &Plot::goHome);
}

void PlotView::wrapLegend() {
    QCPLegend& legend = *plot_->legend;
    std::vector<int> widths;
    for (int index = 0; index < legend.itemCount(); ++index) {
        if (QCPLayoutElement* item = legend.item(index)) {
            item->setMargins({0, 0, 0, 2}); // or descenders are cut off
            widths.push_back(item->minimumOuterSizeHint().width() + legend.columnSpacing());
        }
    }
    const auto widthWith = [&](std::size_t columns) {
        std::vector<int> widest(columns);
        for (std::size_t index = 0; index < widths.size(); ++index)
            widest[index % columns] = std::max(widest[index % columns], widths[index]);
        return std::accumulate(widest.begin(), widest.end(), legend.margins().left());
    };
    std::size_t columns = std::max<std::size_t>(widths.size(), 1);
    while (columns > 1 && widthWith(columns) > plot_->width())
        --columns;
    legend.setWrap(static_cast<int>(columns));
    legend.setFillOrder(QCPLayoutGrid::foColumnsFirst);
}

void PlotView::drawWithin(const QCPRange& x, const QCPRange& y) {
    if (!std::exchange(hasRanges_, true) || !document().adjusting())
        plot_->setHome(x, y);
    plot_->redraw();
}

void PlotView::setShown(QCPAbstractPlottable* series, bool shown) {
    series->setVisible(shown);
    if (shown)
        series->addToLegend();
    else
        series->removeFromLegend();
    plot_->legend->setVisible(true);
}

QCheckBox* PlotView::addSwitch(const QString& name, const QString& label, const QString& help) {
    auto* box = new QCheckBox(label);
    describeControl(*box, name, label, help);
    body()->addWidget(box);
    connect(box, &QCheckBox::toggled, this, [this] {
        hasRanges_ = false;
        plot_->goHome();
        invalidate();
    });
    return box;
}

QCPBars* PlotView::addBars(const QString& name, Role role) {
    auto* bars = new QCPBars(plot_->xAxis, plot_->yAxis);
    bars->setName(name);
    bars->setPen(Qt::NoPen);
    setShown(bars, true);
    whenThemed(bars, [bars, role] { bars->setBrush(withOpacity(theme().colour(role), 0.45)); });
    return bars;
}

void PlotView::shadeUnder(QCPGraph* graph, Role role) {
    whenThemed(graph, [graph, role] { graph->setBrush(withOpacity(theme().colour(role), 0.3)); });
}

QCPRange PlotView::logRangeOf(std::span<const double> values, double decades) {
    double low = qInf();
    double high = 0;
    for (const double value : values) {
        if (value > 0 && std::isfinite(value)) {
            low = std::min(low, value);
            high = std::max(high, value);
        }
    }
    return high > 0 ? QCPRange(std::max(low, high * std::pow(0.1, decades)) / 2, 2 * high)
                    : QCPRange(0.1, 10);
}

Figure stackedFigure(const QString& name, const std::vector<Figure>& parts) {
    QSize size(parts.front().size.width(), 0);
    for (const Figure& part : parts)
        size.rheight() += part.size.height();
    const auto paint = [parts](QCPPainter& painter) {
        int top = 0;
        for (const Figure& part : parts) {
            painter.save();
            painter.translate(0, std::exchange(top, top + part.size.height()));
            part.paint(painter);
            painter.restore();
        }
    };
    return {name, size, paint, parts.front().table};
}

std::vector<double> placesBetween(double from, double to, int steps) {
    std::vector<double> places;
    for (int step = 0; step <= steps; ++step)
        places.push_back(from + (to - from) * step / steps);
    return places;
}

} // namespace p3m::gui
