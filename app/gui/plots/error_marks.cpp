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

/// How many points of a graph lie under a box.
std::ptrdiff_t pointsUnder(const QCPGraph& graph, const QRectF& box) {
    const QCPRange keys(graph.keyAxis()->pixelToCoord(box.left()),
                        graph.keyAxis()->pixelToCoord(box.right()));
    const QCPRange values(graph.valueAxis()->pixelToCoord(box.top()),
                          graph.valueAxis()->pixelToCoord(box.bottom()));
    return std::count_if(graph.data()->findBegin(keys.lower, false), graph.data()->findEnd(keys.upper, false),
                         [&](const QCPGraphData& point) { return values.contains(point.value); });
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
    if (values_.target && parentPlot()->yAxis->range().contains(*values_.target))
        drawTarget(*painter, *values_.target);
    if (parentPlot()->xAxis->range().contains(values_.alpha))
        drawMarker(*painter);
    for (const PinnedAlpha& pinned : values_.pinnedAlphas)
        drawPinnedAlpha(*painter, pinned);
    drawNames(*painter);
    if (values_.optimum)
        drawOptimum(*painter, *values_.optimum, Role::total, !values_.snapshotOptimum);
    if (values_.snapshotOptimum)
        drawOptimum(*painter, *values_.snapshotOptimum, Role::snapshot, true);
    if (!values_.note.isEmpty())
        drawNote(*painter);
}

void ErrorMarks::drawNote(QCPPainter& painter) const {
    constexpr int flags = Qt::AlignHCenter | Qt::AlignTop | Qt::TextWordWrap;
    const double margin = std::max(22.0, (area().width() - theme().scaled(420)) / 2);
    const QRectF room = area().adjusted(margin, 18, -margin, 0);
    drawRoundedBox(painter, painter.boundingRect(room, flags, values_.note).adjusted(-8, -5, 8, 5),
                   withOpacity(theme().paper(), 0.92), theme().rule());
    painter.setPen(theme().mutedInk());
    painter.drawText(room, flags, values_.note);
}

/// Just above or below its line, or on it like the label of a contour, wherever it hides the least.
QRectF ErrorMarks::placeOf(const Name& name, QRectF box, const std::vector<QRectF>& taken) const {
    QRectF best;
    double lowestCost = qInf();
    for (int index = name.line->dataCount() - 1; index >= 0 && lowestCost > 0; index -= 6)
        for (const double lift : {box.height() / 2 + 7, -box.height() / 2 - 7, 0.0}) {
            box.moveCenter(name.line->dataPixelPosition(index) - QPointF(0, lift));
            if (std::isnan(name.line->dataMainValue(index)) || !area().contains(box) ||
                std::ranges::any_of(taken, [&](const QRectF& other) { return other.intersects(box); }))
                continue;
            double cost = 0;
            for (const QCPGraph* other : values_.graphs)
                if (other != name.line)
                    cost += static_cast<double>(pointsUnder(*other, box.adjusted(-4, -4, 4, 4))) *
                            (other->lineStyle() == QCPGraph::lsNone ? 10 : 1);
            if (cost < lowestCost) {
                lowestCost = cost;
                best = box;
            }
        }
    return best;
}

void ErrorMarks::drawNames(QCPPainter& painter) const {
    constexpr int longestName = 18; // a longer one would lie across other lines
    // In a small plot many names would hide the curves. The legend has them all.
    if (std::ssize(values_.names) * painter.fontMetrics().height() * 3 > qRound(area().height()))
        return;
    // No name may cover the α marker, on which the minimum usually lies, or the target's tag.
    const double marker = parentPlot()->xAxis->coordToPixel(values_.alpha);
    std::vector<QRectF> taken{QRectF(marker - 8, area().top(), 16, area().height()), targetTag_};
    for (const Name& name : values_.names) {
        const QRectF size = tagBox(painter, name.text).adjusted(4, 3, -4, -3);
        if (name.text.size() > longestName)
            continue;
        if (const QRectF box = placeOf(name, size, taken); !box.isNull()) {
            taken.push_back(box);
            drawTag(painter, box, name.text, withOpacity(theme().paper(), 0.9),
                    blend(name.colour, theme().ink(), 0.2));
        }
    }
}

void ErrorMarks::drawTarget(QCPPainter& painter, double target) {
    const double y = parentPlot()->yAxis->coordToPixel(target);
    const QString text = "target " + numberText(target);
    painter.setPen(theme().pen(Role::target));
    painter.drawLine(QLineF(area().left(), y, area().right(), y));
    targetTag_ = tagBox(painter, text);
    targetTag_.moveCenter({area().left() + targetTag_.width() / 2 + 6, y});
    drawTag(painter, targetTag_, text, theme().colour(Role::target), theme().paper());
}

void ErrorMarks::drawMarker(QCPPainter& painter) {
    const double x = parentPlot()->xAxis->coordToPixel(values_.alpha);
    const char* const best = values_.assumesRandom       ? "if random, best α = "
                             : values_.besideMeasurement ? "estimated best α = "
                                                         : "best α = ";
    QString text = (values_.isBesideProposal ? "now: α = "
                    : atOptimum()            ? best
                                             : "α = ") +
                   numberText(values_.alpha);
    if (!painter.modes().testFlag(QCPPainter::pmNoCaching)) // an exported marker cannot be dragged
        text = "◂ " + text + " ▸";
    const double width = theme().pen(Role::marker).widthF() * 0.8;
    painter.fillRect(QRectF(x - width / 2, area().top(), width, area().height()),
                     theme().colour(Role::marker));
    alphaTag_ = tagBox(painter, text);
    alphaTag_.moveCenter({x, area().top() - alphaTag_.height() / 2 + 1});
    alphaTag_.moveRight(std::min<double>(alphaTag_.right(), clipRect().right() - 1));
    drawTag(painter, alphaTag_, text, blend(theme().colour(Role::marker), QColor(0xffd666), 0.6),
            QColor(0x1c2430));
}

QPointF ErrorMarks::pixelOf(const OperatingPoint& point) const {
    return {parentPlot()->xAxis->coordToPixel(point.alpha), parentPlot()->yAxis->coordToPixel(point.total)};
}

void ErrorMarks::drawPinnedAlpha(QCPPainter& painter, const PinnedAlpha& pinned) const {
    const QPointF centre = pixelOf(pinned.point);
    if (!area().contains(centre))
        return;
    const double radius = 8 * theme().scale();
    painter.setPen(QPen(pinned.colour, 1.2 * theme().scale(), Qt::DashLine));
    painter.drawLine(QLineF(centre.x(), centre.y(), centre.x(), area().bottom()));
    painter.setPen(QPen(theme().paper(), 1.5));
    painter.setBrush(pinned.colour);
    painter.drawPolygon(QPolygonF{{0, -radius}, {radius, 0}, {0, radius}, {-radius, 0}}.translated(centre));
}

void ErrorMarks::drawOptimum(QCPPainter& painter, const OperatingPoint& optimum, Role role,
                             bool labelled) const {
    const QPointF centre = pixelOf(optimum);
    if (!area().contains(centre))
        return;
    const double radius = 7 * theme().scale();
    painter.setPen(QPen(theme().colour(role), 1.6 * theme().scale()));
    painter.setBrush(Qt::NoBrush);
    painter.drawEllipse(centre, radius, radius);
    QRectF box = tagBox(painter, "best").adjusted(4, 1, -4, -1);
    box.moveCenter(centre + QPointF(0, radius + 0.7 * box.height()));
    const double marker = parentPlot()->xAxis->coordToPixel(values_.alpha);
    if (labelled && std::abs(marker - centre.x()) > box.width() / 2 && area().contains(box))
        drawTag(painter, box, "best", withOpacity(theme().paper(), 0.8), theme().colour(role));
}

} // namespace p3m::gui
