#pragma once

#include <qcustomplot.h>

namespace p3m::gui {

/// A graph that looks like any other, and is painted on the screen in less than half the time. Exports keep
/// every point and every shape.
class QuickGraph : public QCPGraph {
public:
    /// The plot owns it.
    explicit QuickGraph(QCustomPlot& plot) : QCPGraph(plot.xAxis, plot.yAxis) {}

protected:
    void drawLinePlot(QCPPainter* painter, const QVector<QPointF>& line) const override;
    void drawScatterPlot(QCPPainter* painter, const QVector<QPointF>& points,
                         const QCPScatterStyle& style) const override;
};

/// The line without the points that lie within this distance of the rest. Gaps, which are NaN, stay.
QVector<QPointF> thinnedLine(const QVector<QPointF>& line, double tolerance);

} // namespace p3m::gui
