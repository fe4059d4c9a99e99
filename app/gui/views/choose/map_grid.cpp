#include "app/gui/views/choose/map_grid.h"

#include "app/gui/widgets/text.h"
#include "app/gui/widgets/theme.h"

#include <QKeyEvent>
#include <QPainter>

#include <algorithm>

namespace p3m::gui {
namespace {

/// "3e-5", which fits a cell at any size of error.
QString oneDigitText(double value) {
    const QStringList parts = QString::number(value, 'e', 0).split('e');
    const int power = parts.back().toInt();
    return power == 0 ? parts.front() : parts.front() + "e" + QString::number(power);
}

} // namespace

MapGrid::MapGrid() {
    describeControl(*this, "error-map-grid", "Error by mesh and order", {});
    setToolTip({});
    setAccessibleDescription("The arrow keys move over the cells, and Enter adopts one.");
    setFocusPolicy(Qt::StrongFocus);
    setMouseTracking(true);
    setCursor(Qt::PointingHandCursor);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    whenThemed(this, [this] { update(); });
}

void MapGrid::setMap(ErrorMap map) {
    map_ = std::move(map);
    if (cursor_ && !QRect(0, 0, columns(), rows()).contains(*cursor_))
        cursor_.reset();
    update();
}

void MapGrid::setMarks(const MapMarks& marks) {
    marks_ = marks;
    update();
}

QRectF MapGrid::area() const {
    const double line = fontMetrics().height();
    QRectF cells = QRectF(rect()).adjusted(2.3 * line, 1.6 * line, -3, -2.4 * line);
    cells.setHeight(std::min(cells.height(), 4 * line * rows()));
    return cells;
}

QRectF MapGrid::rectOf(QPoint place) const {
    const QRectF all = area();
    const QSizeF cell(all.width() / columns(), all.height() / rows());
    return {{all.left() + place.x() * cell.width(), all.bottom() - (place.y() + 1) * cell.height()}, cell};
}

const Setting* MapGrid::settingAt(QPoint place) const {
    if (!QRect(0, 0, columns(), rows()).contains(place))
        return nullptr;
    const auto& cell = map_.cells[static_cast<std::size_t>(place.y())][static_cast<std::size_t>(place.x())];
    return cell ? &*cell : nullptr;
}

const Setting* MapGrid::pointedAt() const {
    return cursor_ ? settingAt(*cursor_) : nullptr;
}

std::optional<QPoint> MapGrid::placeAt(QPointF position) const {
    for (int row = 0; row < rows(); ++row)
        for (int column = 0; column < columns(); ++column)
            if (rectOf({column, row}).contains(position))
                return QPoint(column, row);
    return std::nullopt;
}

QPoint MapGrid::currentPlace() const {
    const std::vector<int>& counts = map_.meshCounts;
    const double points = std::ranges::max(marks_.current.mesh);
    const auto above =
        std::clamp(std::ranges::upper_bound(counts, points), counts.begin() + 1, counts.end() - 1);
    const double between = std::log(points / *(above - 1)) / std::log(1.0 * *above / *(above - 1));
    return {static_cast<int>(above - 1 - counts.begin()) + qRound(between),
            marks_.current.order - map_.orders.front()};
}

QList<QLineF> MapGrid::contour() const {
    QList<QLineF> edges;
    const auto parts = [&](QPoint one, QPoint other) {
        return marks_.target && settingAt(one) && settingAt(other) &&
               (settingAt(one)->expectedTotal() <= *marks_.target) !=
                   (settingAt(other)->expectedTotal() <= *marks_.target);
    };
    for (int row = 0; row < rows(); ++row)
        for (int column = 0; column < columns(); ++column) {
            const QRectF cell = rectOf({column, row});
            if (parts({column, row}, {column + 1, row}))
                edges << QLineF(cell.topRight(), cell.bottomRight());
            if (parts({column, row}, {column, row + 1}))
                edges << QLineF(cell.topLeft(), cell.topRight());
        }
    return edges;
}

void MapGrid::paintCell(QPainter& painter, QPoint place) const {
    const Setting* setting = settingAt(place);
    const QRectF cell = rectOf(place);
    if (!setting) {
        painter.fillRect(cell, QBrush(theme().rule(), Qt::BDiagPattern));
        return;
    }
    // A fixed scale of twelve decades, so that a colour means the same while a slider moves.
    QColor colour = theme().sequential(
        std::clamp(1 + std::log10(setting->expectedTotal() / marks_.force) / 12, 0.0, 1.0));
    if (marks_.target && setting->expectedTotal() > *marks_.target)
        colour = blend(colour, theme().paper(), 0.7);
    painter.fillRect(cell.adjusted(0, 0, 0.5, 0.5), colour);
    const QString text = oneDigitText(setting->expectedTotal() / marks_.divisor);
    painter.setFont(
        theme().font(std::min(0.85, 0.78 * cell.width() / fontMetrics().horizontalAdvance(text))));
    painter.setPen(qGray(colour.rgb()) > 125 ? Qt::black : Qt::white);
    painter.drawText(cell, Qt::AlignCenter, text);
}

void MapGrid::paintAxes(QPainter& painter) const {
    const QRectF all = area();
    const double line = fontMetrics().height();
    const double widest = fontMetrics().horizontalAdvance(QString::number(map_.meshCounts.back()));
    painter.setFont(theme().font(std::min(0.9, 0.78 * all.width() / columns() / widest)));
    painter.setPen(theme().mutedInk());
    for (int column = 0; column < columns(); ++column) {
        const QRectF cell = rectOf({column, 0});
        painter.drawText(QRectF(cell.left(), all.bottom() + 2, cell.width(), line), Qt::AlignCenter,
                         QString::number(map_.meshCounts[static_cast<std::size_t>(column)]));
    }
    for (int row = 0; row < rows(); ++row) {
        const QRectF cell = rectOf({0, row});
        painter.drawText(QRectF(0, cell.top(), all.left() - 5, cell.height()),
                         Qt::AlignRight | Qt::AlignVCenter,
                         QString::number(map_.orders[static_cast<std::size_t>(row)]));
    }
    painter.setFont(theme().font());
    painter.setPen(theme().ink());
    painter.drawText(QRectF(all.left(), all.bottom() + 1.2 * line, all.width(), line), Qt::AlignCenter,
                     "mesh points along the longest edge");
    painter.save();
    painter.translate(0, all.center().y());
    painter.rotate(-90);
    painter.drawText(QRectF(-5 * line, 0, 10 * line, line), Qt::AlignCenter, "order");
    painter.restore();
}

void MapGrid::paintMarks(QPainter& painter) const {
    const double width = 2.5 * theme().scale();
    const auto withHalo = [&](const QColor& colour, const auto& draw) {
        painter.setPen(QPen(theme().paper(), width + 3, Qt::SolidLine, Qt::SquareCap));
        draw();
        painter.setPen(QPen(colour, width, Qt::SolidLine, Qt::SquareCap));
        draw();
    };
    painter.setBrush(Qt::NoBrush);
    withHalo(theme().colour(Role::target), [&] { painter.drawLines(contour()); });
    const Setting* nearest = settingAt(currentPlace());
    const bool onColumn = nearest != nullptr && nearest->method.mesh == marks_.current.mesh;
    if (nearest)
        withHalo(theme().colour(Role::marker),
                 [&] { painter.drawRoundedRect(rectOf(currentPlace()), 4, 4); });
    if (cursor_)
        withHalo(theme().ink(), [&] { painter.drawRect(rectOf(*cursor_)); });

    const double line = fontMetrics().height();
    double left = area().left();
    const auto explain = [&](Role role, const QString& text) {
        painter.setPen(QPen(theme().colour(role), width));
        painter.drawLine(QLineF(left, 0.6 * line, left + line, 0.6 * line));
        painter.setPen(theme().ink());
        painter.drawText(QRectF(left + 1.4 * line, 0, 20 * line, 1.2 * line), Qt::AlignVCenter, text);
        left += 2.6 * line + painter.fontMetrics().horizontalAdvance(text);
    };
    painter.setFont(theme().font(0.9));
    explain(Role::marker, onColumn ? "now" : "≈ now");
    if (marks_.target)
        explain(Role::target, "target " + numberText(*marks_.target / marks_.divisor));
}

void MapGrid::paint(QPainter& painter) const {
    if (map_.cells.empty())
        return;
    for (int row = 0; row < rows(); ++row)
        for (int column = 0; column < columns(); ++column)
            paintCell(painter, {column, row});
    paintAxes(painter);
    painter.setRenderHint(QPainter::Antialiasing);
    paintMarks(painter);
}

void MapGrid::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    paint(painter);
    if (hasFocus() && window()->testAttribute(Qt::WA_KeyboardFocusChange)) {
        painter.setPen(QPen(theme().accent(), 2));
        painter.drawRect(rect().adjusted(1, 1, -1, -1));
    }
}

void MapGrid::pointAt(std::optional<QPoint> place) {
    if (std::exchange(cursor_, place) == place)
        return;
    update();
    emit pointed();
}

void MapGrid::mouseMoveEvent(QMouseEvent* event) {
    pointAt(placeAt(event->position()));
}

void MapGrid::mouseReleaseEvent(QMouseEvent* event) {
    pointAt(placeAt(event->position()));
    if (event->button() == Qt::LeftButton && pointedAt())
        emit chosen(*pointedAt());
}

void MapGrid::leaveEvent(QEvent* /*event*/) {
    pointAt(std::nullopt);
}

void MapGrid::keyPressEvent(QKeyEvent* event) {
    const int key = event->key();
    const QPoint step((key == Qt::Key_Right) - (key == Qt::Key_Left),
                      (key == Qt::Key_Up) - (key == Qt::Key_Down));
    if (!step.isNull() && !map_.cells.empty()) {
        const QPoint next = cursor_.value_or(currentPlace()) + step;
        pointAt(QPoint(std::clamp(next.x(), 0, columns() - 1), std::clamp(next.y(), 0, rows() - 1)));
    } else if ((key == Qt::Key_Return || key == Qt::Key_Enter || key == Qt::Key_Space) && pointedAt()) {
        emit chosen(*pointedAt());
    } else {
        QWidget::keyPressEvent(event);
    }
}

} // namespace p3m::gui
