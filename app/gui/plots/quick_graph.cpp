#include "app/gui/plots/quick_graph.h"

#include <algorithm>
#include <cmath>

namespace p3m::gui {
namespace {

bool isForExport(const QCPPainter& painter) {
    return painter.modes().testAnyFlags(QCPPainter::pmVectorized | QCPPainter::pmNoCaching);
}

/// Whether the points between these two lie beside the chord that joins them. It is false for NaN.
bool followsChord(const QVector<QPointF>& line, qsizetype from, qsizetype to, double tolerance) {
    const QPointF chord = line[to] - line[from];
    const double lengthSquared = QPointF::dotProduct(chord, chord);
    return std::all_of(line.begin() + from + 1, line.begin() + to, [&](const QPointF& point) {
        const QPointF offset = point - line[from];
        const QPointF away =
            offset - std::clamp(QPointF::dotProduct(offset, chord) / lengthSquared, 0.0, 1.0) * chord;
        return QPointF::dotProduct(away, away) <= tolerance * tolerance;
    });
}

} // namespace

QVector<QPointF> thinnedLine(const QVector<QPointF>& line, double tolerance) {
    constexpr qsizetype longestChord = 32; // in points; it keeps the work in step with their number
    QVector<QPointF> kept;
    for (qsizetype from = 0, to = 1; from < line.size(); from = to++) {
        kept << line[from];
        while (to + 1 < line.size() && to - from < longestChord &&
               followsChord(line, from, to + 1, tolerance))
            ++to;
    }
    return kept;
}

void QuickGraph::drawLinePlot(QCPPainter* painter, const QVector<QPointF>& line) const {
    if (isForExport(*painter)) {
        QCPGraph::drawLinePlot(painter, line);
        return;
    }
    constexpr double unseen = 0.1; // pixels
    const QVector<QPointF> drawn = thinnedLine(line, unseen);
    QPen stroke = painter->pen();
    if (stroke.style() == Qt::NoPen || stroke.isCosmetic() || !stroke.brush().isOpaque()) {
        QCPGraph::drawLinePlot(painter, drawn);
        return;
    }
    // Qt has a quick way to draw single segments. With square ends, solid ones overlap and leave no seams.
    if (stroke.style() == Qt::SolidLine)
        stroke.setCapStyle(Qt::SquareCap);
    applyDefaultAntialiasingHint(painter);
    const QMarginsF reach = QMarginsF() + stroke.widthF();
    for (qsizetype end = 1; end < drawn.size(); ++end) {
        const QLineF segment(drawn[end - 1], drawn[end]);
        if (!std::isfinite(segment.length()))
            continue;
        painter->setPen(stroke);
        if (QRectF(segment.p1(), segment.p2()).normalized().marginsAdded(reach).intersects(clipRect()))
            painter->drawLine(segment);
        if (stroke.style() != Qt::SolidLine)
            stroke.setDashOffset(stroke.dashOffset() + segment.length() / stroke.widthF());
    }
}

// One marker is painted and then stamped. Stamps lie on whole pixels, which only a fine screen hides.
void QuickGraph::drawScatterPlot(QCPPainter* painter, const QVector<QPointF>& points,
                                 const QCPScatterStyle& style) const {
    const double ratio = parentPlot()->bufferDevicePixelRatio();
    if (isForExport(*painter) || ratio < 1.5) {
        QCPGraph::drawScatterPlot(painter, points, style);
        return;
    }
    const int pixels = qCeil((style.size() + 4 * style.pen().widthF() + 2) * ratio);
    const QPointF centre = QPointF(pixels, pixels) / (2 * ratio);
    QImage marker(pixels, pixels, QImage::Format_ARGB32_Premultiplied);
    marker.setDevicePixelRatio(ratio);
    marker.fill(Qt::transparent);
    {
        QCPPainter markerPainter(&marker);
        markerPainter.setRenderHint(QPainter::Antialiasing);
        style.applyTo(&markerPainter, pen());
        style.drawShape(&markerPainter, centre);
    }
    applyScattersAntialiasingHint(painter);
    for (const QPointF& point : points)
        painter->drawImage(point - centre, marker);
}

} // namespace p3m::gui
