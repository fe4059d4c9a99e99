#include "app/gui/views/base/sketch.h"

#include <algorithm>

namespace p3m::gui {

Sketch::Sketch(const QString& objectName, const QString& title, const QString& keys) {
    setObjectName(objectName);
    setAccessibleName(title);
    setAccessibleDescription(keys);
    setFocusPolicy(Qt::StrongFocus);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    setMouseTracking(true);
    whenThemed(this, [this] { update(); });
}

Figure Sketch::figure(std::function<DataTable()> table) const {
    return paintedFigure(
        accessibleName(), size(), [this](QPainter& painter) { paintOnPaper(painter); }, std::move(table));
}

void Sketch::paintOnPaper(QPainter& painter) const {
    painter.save();
    painter.fillRect(rect(), theme().paper());
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setFont(smallFont());
    paint(painter);
    painter.restore();
}

void Sketch::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    paintOnPaper(painter);
    if (hasFocus() && window()->testAttribute(Qt::WA_KeyboardFocusChange)) {
        painter.setPen(QPen(theme().accent(), 2));
        painter.drawRect(rect().adjusted(1, 1, -1, -1));
    }
}

QFont smallFont(bool bold) {
    return theme().font(0.9, bold);
}

double smallLine() {
    return QFontMetricsF(smallFont()).height() + 2;
}

void paintArrow(QPainter& painter, QPointF foot, QPointF vector, const QColor& colour, double width,
                double gap, double longest) {
    const double wanted = lengthOf(vector);
    if (!(wanted > 0.7) || !std::isfinite(wanted))
        return;
    const double length = std::min({wanted, longest, 1e4});
    const double head = std::min(2 + 3.2 * width, length);
    painter.save();
    painter.translate(foot);
    painter.rotate(qRadiansToDegrees(std::atan2(vector.y(), vector.x())));
    painter.translate(gap, 0);
    painter.setPen(Qt::NoPen);
    painter.setBrush(colour);
    const double shaft = length - 0.8 * head;
    if (wanted > longest) {
        painter.drawRect(QRectF(0, -width / 2, 0.5 * shaft, width));
        painter.drawRect(QRectF(0.58 * shaft, -width / 2, 0.07 * shaft, width));
        painter.drawRect(QRectF(0.73 * shaft, -width / 2, 0.27 * shaft, width));
    } else if (length > head) {
        painter.drawRect(QRectF(0, -width / 2, shaft, width));
    }
    painter.drawPolygon(QPolygonF({{length, 0},
                                   {length - head, 0.46 * head},
                                   {length - 0.82 * head, 0},
                                   {length - head, -0.46 * head}}));
    painter.restore();
}

void paintTag(QPainter& painter, QPointF centre, const QString& text, const QColor& colour,
              const QRectF& within) {
    constexpr int flags = Qt::AlignCenter | Qt::TextWordWrap;
    QRectF patch = painter.boundingRect(within.adjusted(8, 0, -8, 0), flags, text).adjusted(-4, -1, 4, 1);
    patch.moveCenter(centre);
    patch.moveLeft(std::max(within.left() + 3, std::min(patch.left(), within.right() - 3 - patch.width())));
    patch.moveTop(std::max(within.top() + 3, std::min(patch.top(), within.bottom() - 3 - patch.height())));
    painter.setPen(Qt::NoPen);
    painter.setBrush(withOpacity(theme().paper(), 0.86));
    painter.drawRoundedRect(patch, 4, 4);
    painter.setPen(colour);
    painter.drawText(patch.adjusted(-1, 0, 1, 0), flags, text);
}

void paintKey(QPainter& painter, const QRectF& area, const std::vector<KeyEntry>& entries, int columns) {
    const double line = smallLine();
    const double markWidth = 1.05 * line;
    const double width = area.width() / columns;
    for (int index = 0; index < std::ssize(entries); ++index) {
        const KeyEntry& entry = entries[static_cast<std::size_t>(index)];
        const int row = index / columns;
        QRectF place(area.left() + index % columns * width, area.top() + row * line, width, line);
        const QPointF start(place.left(), place.center().y());
        if (entry.mark == KeyEntry::Mark::arrow)
            paintArrow(painter, start, {markWidth, 0}, entry.colour, 2 * theme().scale());
        painter.setPen(Qt::NoPen);
        painter.setBrush(entry.colour);
        if (entry.mark == KeyEntry::Mark::line)
            painter.drawRect(QRectF(start - QPointF(0, 1.2), QSizeF(markWidth, 2.4)));
        if (entry.mark == KeyEntry::Mark::dot)
            painter.drawEllipse(start + QPointF(markWidth / 2, 0), line / 4, line / 4);
        if (entry.mark != KeyEntry::Mark::none)
            place.setLeft(place.left() + markWidth + 4);
        painter.setPen(entry.mark == KeyEntry::Mark::none ? entry.colour : theme().ink());
        painter.drawText(place, Qt::AlignVCenter, entry.name);
        // A value that does not fit is left out, rather than cut.
        place.setLeft(place.left() + painter.fontMetrics().horizontalAdvance(entry.name + ' '));
        painter.setPen(theme().mutedInk());
        if (painter.fontMetrics().horizontalAdvance(entry.value) < place.width())
            painter.drawText(place, Qt::AlignVCenter, entry.value);
    }
}

} // namespace p3m::gui
