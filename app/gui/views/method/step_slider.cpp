#include "app/gui/views/method/step_slider.h"

#include "app/gui/views/base/sketch.h"

#include <QMouseEvent>

#include <algorithm>

namespace p3m::gui {

StepSlider::StepSlider(QStringList labels) : QSlider(Qt::Horizontal), labels_(std::move(labels)) {
    setRange(0, static_cast<int>(labels_.size()) - 1);
    setPageStep(1);
    setCursor(Qt::PointingHandCursor);
    whenThemed(this, [this] { updateGeometry(); });
}

QSize StepSlider::sizeHint() const {
    return {220, qRound(2.3 * smallLine())};
}

void StepSlider::mouseMoveEvent(QMouseEvent* event) {
    if (event->buttons().testFlag(Qt::LeftButton))
        setValue(static_cast<int>(event->position().x() / width() * (maximum() + 1)));
}

void StepSlider::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const double line = smallLine();
    const double pitch = 1.0 * width() / (maximum() + 1);
    const auto station = [&](int step) { return QPointF((step + 0.5) * pitch, 0.68 * line); };
    painter.setPen(QPen(theme().rule(), 3));
    painter.drawLine(station(0), station(maximum()));
    painter.setPen(QPen(theme().accent(), 3));
    painter.drawLine(station(0), station(value()));

    const auto allFitIn = [&](const QFont& font) {
        const auto touch = [&](const QString& left, const QString& right) {
            return QFontMetricsF(font).horizontalAdvance(left + "  " + right) > 2 * pitch;
        };
        return std::ranges::adjacent_find(labels_, touch) == labels_.end();
    };
    const QFont labelFont = theme().font(allFitIn(theme().font(0.82)) ? 0.82 : 0.74);
    const QFontMetricsF metrics(labelFont);
    const bool allFit = allFitIn(labelFont);
    painter.setFont(labelFont);
    for (int step = 0; step <= maximum(); ++step) {
        const bool current = step == value();
        const QColor colour = step <= value() ? theme().accent() : theme().mutedInk();
        painter.setPen(QPen(step <= value() ? colour : blend(theme().rule(), colour, 0.4), 1.5));
        painter.setBrush(current ? colour : theme().paper());
        painter.drawEllipse(station(step), 0.52 * line, 0.52 * line);
        if (current && hasFocus() && window()->testAttribute(Qt::WA_KeyboardFocusChange)) {
            painter.setBrush(Qt::NoBrush);
            painter.drawEllipse(station(step), 0.66 * line, 0.66 * line);
        }
        painter.setPen(current ? theme().paper() : colour);
        painter.drawText(QRectF(station(step), QSizeF()), Qt::AlignCenter | Qt::TextDontClip,
                         QString::number(step + 1));
        if (!current && !allFit)
            continue;
        const double labelWidth = metrics.horizontalAdvance(labels_[step]);
        const double left = std::max(0.0, std::min(station(step).x() - labelWidth / 2, width() - labelWidth));
        painter.setPen(current ? theme().ink() : theme().mutedInk());
        painter.drawText(QPointF(left, 1.35 * line + metrics.ascent()), labels_[step]);
    }
}

} // namespace p3m::gui
