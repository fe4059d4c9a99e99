#include "app/gui/views/method/cloud_canvas.h"

#include "app/gui/widgets/text.h"

#include <QMouseEvent>

namespace p3m::gui {

CloudCanvas::CloudCanvas(Document& document) : PlaneCanvas(document, "box-charges", "Box") {
    setAccessibleDescription(accessibleDescription() + " The square brackets change α.");
}

QPointF CloudCanvas::cloudCentre() const {
    return pixelOf(system().positionOf(sandbox().charges[sandbox().chosen]));
}

void CloudCanvas::paintCloud(QPainter& painter) const {
    constexpr double widths = 2.2; // where the Gaussian has faded
    const QColor colour = theme().colour(Role::marker);
    const double radius = std::min<double>(cloudRadius(), 2 * (width() + height()));
    QImage cloud(49, 49, QImage::Format_ARGB32); // a gradient would lose its transparency in a PDF
    for (int row = 0; row < cloud.height(); ++row)
        for (int column = 0; column < cloud.width(); ++column)
            cloud.setPixelColor(
                column, row,
                withOpacity(colour, 0.42 * screeningDensity(std::hypot(row - 24, column - 24), widths / 24)));
    const QPointF corner(widths * radius, widths * radius);
    painter.setRenderHints(QPainter::SmoothPixmapTransform | QPainter::LosslessImageRendering);
    painter.drawImage(QRectF(cloudCentre() - corner, cloudCentre() + corner), cloud);
    painter.setPen(QPen(colour, (rimIsLit_ ? 2.6 : 1.3) * theme().scale()));
    painter.setBrush(Qt::NoBrush);
    painter.drawEllipse(cloudCentre(), radius, radius);
}

void CloudCanvas::paintTouchedPoints(QPainter& painter) const {
    const PlaneSystem now = system();
    const QTransform transform = toPixels();
    const double spacing =
        std::min(24 * theme().scale(), transform.m11() * std::min(now.cell.edge(0) / now.method.mesh[0],
                                                                  now.cell.edge(1) / now.method.mesh[1]));
    painter.setPen(Qt::NoPen);
    for (int layer = 0; layer < (now.method.interlaced ? 2 : 1); ++layer) {
        painter.setBrush(withOpacity(theme().mutedInk(), layer == 0 ? 0.8 : 0.4));
        for (const TouchedPoint& point : touchedPoints(now, now.charges[sandbox().chosen], layer)) {
            const double radius = std::max(1.0, spacing * (0.13 + 0.42 * std::sqrt(point.share)));
            painter.drawEllipse(transform.map(QPointF(point.position.x, point.position.y)), radius, radius);
        }
    }
}

/// A knob on the rim. It follows the mouse, and otherwise keeps out of the arrows' way.
void CloudCanvas::paintRimHandle(QPainter& painter) const {
    const QPointF direction = rimDirection_.value_or(clearestDirection());
    const QPointF knob = cloudCentre() + cloudRadius() * direction;
    if (!stage().contains(knob) || cloudRadius() < 1.6 * chargeRadius())
        return;
    const QColor colour = theme().colour(Role::marker);
    painter.setPen(QPen(theme().paper(), 1.5));
    painter.setBrush(colour);
    painter.drawEllipse(knob, 0.68 * chargeRadius(), 0.68 * chargeRadius());
    paintTag(painter, knob + 1.25 * smallLine() * direction, "1/α", blend(colour, theme().ink(), 0.25),
             stage());
}

QPointF CloudCanvas::clearestDirection() const {
    QPointF best(0, 1);
    double least = qInf();
    for (const QPointF direction : {QPointF(0, 1), QPointF(0, -1), QPointF(-1, 0), QPointF(1, 0)}) {
        double crowding = stage().contains(cloudCentre() + (cloudRadius() + 20) * direction) ? 0.85 : 2;
        for (const auto part : {&PlaneForce::exact, &PlaneForce::realError, &PlaneForce::meshError})
            if (const Vec3 force = forces().empty() ? Vec3{} : forces()[sandbox().chosen].*part;
                norm(force) > 0)
                crowding = std::max(crowding, dot(force, {direction.x(), -direction.y(), 0}) / norm(force));
        if (crowding < least) {
            least = crowding;
            best = direction;
        }
    }
    return best;
}

bool CloudCanvas::isOnRim(QPointF pixel) const {
    return document().estimate() && showsCloud() && stage().contains(pixel) && !chargeAt(pixel) &&
           std::abs(lengthOf(pixel - cloudCentre()) - cloudRadius()) < theme().scaled(7);
}

void CloudCanvas::setAlpha(double alpha) {
    const AlphaRange range = document().alphaRange();
    document().adjust("α", [&](Scenario& scenario) {
        scenario.alpha = parseReal(formatNumber(std::clamp(alpha, range.low, range.high), 3));
    });
}

void CloudCanvas::mousePressEvent(QMouseEvent* event) {
    if (event->button() == Qt::LeftButton && isOnRim(event->position()))
        rimDirection_ = (event->position() - cloudCentre()) / lengthOf(event->position() - cloudCentre());
    else
        PlaneCanvas::mousePressEvent(event);
}

void CloudCanvas::mouseMoveEvent(QMouseEvent* event) {
    if (rimDirection_) {
        const QPointF offset = event->position() - cloudCentre();
        const double distance = std::max(1.0, lengthOf(offset));
        rimDirection_ = offset / distance;
        setAlpha(toPixels().m11() / distance);
        return;
    }
    PlaneCanvas::mouseMoveEvent(event);
    const bool lit = event->buttons() == Qt::NoButton && isOnRim(event->position());
    if (lit)
        setCursor(Qt::SizeAllCursor);
    if (std::exchange(rimIsLit_, lit) != lit)
        update();
}

void CloudCanvas::mouseReleaseEvent(QMouseEvent* event) {
    rimDirection_.reset();
    PlaneCanvas::mouseReleaseEvent(event);
    update();
}

void CloudCanvas::keyPressEvent(QKeyEvent* event) {
    const bool raises = event->key() == Qt::Key_BracketRight;
    if (document().estimate() && (raises || event->key() == Qt::Key_BracketLeft))
        setAlpha(document().scenario().alpha.value_or(system().alpha) * (raises ? 1.03 : 1 / 1.03));
    else
        PlaneCanvas::keyPressEvent(event);
}

} // namespace p3m::gui
