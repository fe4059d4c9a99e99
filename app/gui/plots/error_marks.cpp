#include "app/gui/plots/error_marks.h"

#include "app/gui/widgets/flat_style.h"
#include "app/gui/widgets/text.h"

namespace p3m::gui {
namespace {

QRectF tagBox(const QPainter& painter, const QString& text) {
    return {QPointF(), QSizeF(painter.fontMetrics().size(Qt::TextSingleLine, text)) + QSizeF(14, 4)};
}

void drawTag(QCPPainter& painter, const QRectF& box, const QString& text, const QColor& fill,
             const QColor& ink) {
    drawRoundedBox(painter, box, fill, Qt::transparent);
    painter.setPen(ink);
    painter.drawText(box, Qt::AlignCenter | Qt::TextSingleLine, text);
}

/// The last point of a line that lies inside the plot.
std::optional<QPointF> visibleEndOf(const QCPGraph& line, const QRectF& area) {
    for (int index = line.dataCount() - 1; index >= 0; --index)
        if (!std::isnan(line.dataMainValue(index)) && area.contains(line.dataPixelPosition(index)))
            return line.dataPixelPosition(index);
    return {};
}

} // namespace

ErrorMarks::Handle ErrorMarks::handleAt(QPointF position) const {
    constexpr double reach = 7;
    if (alphaTag_.contains(position))
        return Handle::alpha;
    if (targetTag_.contains(position))
        return Handle::target;
    if (!area().contains(position))
        return Handle::none;
    if (std::abs(parentPlot()->xAxis->coordToPixel(values_.alpha) - position.x()) <= reach)
        return Handle::alpha;
    if (values_.target &&
        std::abs(parentPlot()->yAxis->coordToPixel(*values_.target) - position.y()) <= reach)
        return Handle::target;
    return Handle::none;
}

void ErrorMarks::draw(QCPPainter* painter) {
    alphaTag_ = targetTag_ = {};
    painter->setFont(theme().font(0.95));
    drawNames(*painter);
    if (values_.target && parentPlot()->yAxis->range().contains(*values_.target))
        drawTarget(*painter, *values_.target);
    if (parentPlot()->xAxis->range().contains(values_.alpha))
        drawMarker(*painter);
    if (values_.optimum)
        drawOptimum(*painter, *values_.optimum);
}

void ErrorMarks::drawNames(QCPPainter& painter) const {
    std::vector<QRectF> taken;
    for (const Name& name : values_.names) {
        const auto end = visibleEndOf(*name.line, area());
        QRectF box = tagBox(painter, name.text).adjusted(4, 2, -4, -2);
        if (!end || box.width() > area().width() / 5)
            continue;
        box.moveBottomRight(*end - QPointF(2, 3));
        box.moveTop(std::max(box.top(), area().top()));
        box.moveLeft(std::max(box.left(), area().left()));
        while (std::ranges::any_of(taken, [&](const QRectF& other) { return other.intersects(box); }))
            box.translate(-box.width() / 2, 0);
        taken.push_back(box);
        drawTag(painter, box, name.text, withOpacity(theme().paper(), 0.8),
                blend(name.colour, theme().ink(), 0.2));
    }
}

void ErrorMarks::drawTarget(QCPPainter& painter, double target) {
    const double y = parentPlot()->yAxis->coordToPixel(target);
    const QString text = "target " + numberText(target);
    painter.setPen(theme().pen(Quantity::target));
    painter.drawLine(QLineF(area().left(), y, area().right(), y));
    targetTag_ = tagBox(painter, text);
    targetTag_.moveCenter({area().left() + targetTag_.width() / 2 + 6, y});
    drawTag(painter, targetTag_, text, theme().colour(Quantity::target), theme().paper());
}

void ErrorMarks::drawMarker(QCPPainter& painter) {
    const double x = parentPlot()->xAxis->coordToPixel(values_.alpha);
    const QString text = "◂ α = " + numberText(values_.alpha) + " ▸";
    const double width = theme().pen(Quantity::marker).widthF() * 0.8;
    painter.fillRect(QRectF(x - width / 2, area().top(), width, area().height()),
                     theme().colour(Quantity::marker));
    alphaTag_ = tagBox(painter, text);
    alphaTag_.moveCenter({x, area().top() - alphaTag_.height() / 2 + 1});
    alphaTag_.moveRight(std::min<double>(alphaTag_.right(), clipRect().right() - 1));
    drawTag(painter, alphaTag_, text, blend(theme().colour(Quantity::marker), QColor(0xffd666), 0.6),
            QColor(0x1c2430));
}

void ErrorMarks::drawOptimum(QCPPainter& painter, const OperatingPoint& optimum) const {
    const QPointF centre(parentPlot()->xAxis->coordToPixel(optimum.alpha),
                         parentPlot()->yAxis->coordToPixel(optimum.total));
    if (!area().contains(centre))
        return;
    const double radius = 7 * theme().scale();
    painter.setPen(QPen(theme().ink(), 1.6 * theme().scale()));
    painter.setBrush(Qt::NoBrush);
    painter.drawEllipse(centre, radius, radius);
    QRectF box = tagBox(painter, "best").adjusted(4, 1, -4, -1);
    box.moveCenter(centre - QPointF(0, 2.5 * radius + box.height()));
    if (area().contains(box))
        drawTag(painter, box, "best", withOpacity(theme().paper(), 0.9), theme().ink());
}

} // namespace p3m::gui
