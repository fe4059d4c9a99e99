#include "app/gui/views/choose/grade_panel.h"

#include "app/gui/widgets/text.h"
#include "app/gui/widgets/theme.h"

#include <QPainter>
#include <algorithm>
#include <cmath>

namespace p3m::gui {
namespace {

constexpr double fineShare = 0.48;
constexpr double marginalShare = 0.7;

QFont titleFont() {
    return theme().font(1.6, true);
}

QColor colourOfGrade(Grade grade) {
    return grade == Grade::fine       ? theme().good()
           : grade == Grade::marginal ? theme().colour(Role::marker)
                                      : theme().bad();
}

/// The two outer grades have no end, so they are squeezed ever more.
double shareOfScale(double place) {
    constexpr double margin = 0.025;
    if (place <= 0)
        return fineShare + (fineShare - margin) * std::tanh(place / 4);
    if (place <= 1)
        return fineShare + (marginalShare - fineShare) * place;
    return marginalShare + (1 - margin - marginalShare) * std::tanh((place - 1) / 2);
}

} // namespace

GradePanel::GradePanel() {
    describeControl(*this, "check-grade", "Grade", {});
    whenThemed(this, [this] { restyle(); });
}

void GradePanel::setBrief(const Brief& brief) {
    brief_ = brief;
    restyle();
}

void GradePanel::setWaiting(const QString& words) {
    if (std::exchange(waiting_, words) != words)
        restyle();
}

void GradePanel::setScaleShown(bool shown) {
    if (std::exchange(showsScale_, shown) != shown)
        restyle();
}

void GradePanel::restyle() {
    const int line = QFontMetrics(theme().font()).lineSpacing();
    setFixedHeight(QFontMetrics(titleFont()).lineSpacing() + (showsScale_ ? 6 : 2) * line + 8);
    setAccessibleDescription(toQt(brief_.title) + ". " +
                             (waiting_.isEmpty() ? toQt(brief_.advice) : waiting_));
    setToolTip(tooltipText(toQt(brief_.advice)));
    update();
}

QColor GradePanel::tint() const {
    return !waiting_.isEmpty() ? theme().mutedInk()
           : brief_.grade      ? colourOfGrade(*brief_.grade)
                               : theme().ink();
}

void GradePanel::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const int line = QFontMetrics(theme().font()).lineSpacing();
    const int titleHeight = QFontMetrics(titleFont()).lineSpacing();
    painter.setFont(titleFont());
    painter.setPen(tint());
    painter.drawText(QRect(0, 0, width(), titleHeight), Qt::AlignVCenter,
                     (brief_.grade ? "● " : "") + toQt(brief_.title));

    const QRect box(0, titleHeight + 3, width(), 2 * line + 2);
    const QString advice = waiting_.isEmpty() ? toQt(brief_.advice) : waiting_;
    double size = 1; // a long advice is set smaller, since its end may matter most
    while (size > 0.65 &&
           QFontMetrics(theme().font(size)).boundingRect(box, Qt::TextWordWrap, advice).height() >
               box.height())
        size -= 0.05;
    painter.setFont(theme().font(size));
    painter.setPen(waiting_.isEmpty() ? theme().ink() : theme().mutedInk());
    painter.drawText(box, Qt::TextWordWrap | Qt::TextDontClip, advice);
    if (showsScale_)
        paintScale(painter, QRectF(0, box.bottom() + 1.2 * line, width(), 1.25 * line));
}

void GradePanel::paintScale(QPainter& painter, const QRectF& track) const {
    const auto colourOr = [this](const QColor& colour) {
        return waiting_.isEmpty() ? colour : theme().mutedInk();
    };
    const auto pixelOf = [&](double share) { return track.left() + share * track.width(); };
    const std::array ends{0.0, fineShare, marginalShare, 1.0};
    painter.setFont(theme().font(0.9));
    for (const Grade grade : {Grade::fine, Grade::marginal, Grade::coarse}) {
        const auto index = static_cast<std::size_t>(grade);
        const QRectF zone(QPointF(pixelOf(ends[index]) + 1, track.top()),
                          QPointF(pixelOf(ends[index + 1]) - 1, track.bottom()));
        const QColor colour = colourOr(colourOfGrade(grade));
        painter.setPen(Qt::NoPen);
        painter.setBrush(blend(theme().paper(), colour, 0.24));
        painter.drawRoundedRect(zone, 4, 4);
        painter.setPen(blend(colour, theme().ink(), 0.35));
        painter.drawText(zone, Qt::AlignCenter, toQt(nameOf(grade)));
    }

    // A mark above the track (side -1) or under it (side 1) points at its place, with its label beside it.
    const auto paintMark = [&](const Brief::Mark& mark, double side, const QColor& colour, bool labelsLeft) {
        const double size = 0.42 * track.height();
        const QPointF tip(pixelOf(shareOfScale(mark.place)), side < 0 ? track.top() + 3 : track.bottom() - 3);
        painter.setPen(Qt::NoPen);
        painter.setBrush(colourOr(colour));
        painter.drawPolygon(
            QPolygonF{{0, 0}, {-size, 1.7 * side * size}, {size, 1.7 * side * size}}.translated(tip));
        QRectF label({}, painter.fontMetrics().size(0, toQt(mark.label)));
        label.moveCenter({tip.x() + size + 4 + label.width() / 2, tip.y() + 1.35 * side * size});
        if (const double left = tip.x() - size - 4 - label.width();
            label.right() > width() || (labelsLeft && left >= 0))
            label.moveLeft(left);
        painter.setPen(colourOr(colour));
        painter.drawText(label, Qt::TextDontClip, toQt(mark.label));
    };
    painter.setFont(theme().font(0.95, true));
    if (brief_.worstStage)
        paintMark(*brief_.worstStage, -1, tint(), false);
    if (brief_.now)
        paintMark(*brief_.now, -1, theme().ink(), brief_.worstStage.has_value());
    if (brief_.proposed)
        paintMark(*brief_.proposed, 1, theme().good(), false);
}

} // namespace p3m::gui
