// The layers that a PlaneCanvas paints.
#include "app/gui/views/method/plane_canvas.h"

#include "app/gui/views/base/wording.h"

#include <QPainterPath>

namespace p3m::gui {
namespace {

constexpr int errorDecades = 8; // along the longest arrow

QPointF flat(const Vec3& position) {
    return {position.x, position.y};
}

/// Charges are in ink, since the colours belong to the two errors: positive ones filled, negative ones open.
void paintCharge(QPainter& painter, QPointF centre, double radius, bool positive) {
    painter.setPen(Qt::NoPen);
    painter.setBrush(theme().paper());
    painter.drawEllipse(centre, radius + 1.2, radius + 1.2);
    painter.setPen(QPen(theme().ink(), radius / 5.5));
    painter.setBrush(positive ? theme().ink() : theme().paper());
    painter.drawEllipse(centre, 0.92 * radius, 0.92 * radius);
    painter.setPen(
        QPen(positive ? theme().paper() : theme().ink(), radius / 4.2, Qt::SolidLine, Qt::RoundCap));
    const double arm = 0.45 * radius;
    painter.drawLine(centre - QPointF(arm, 0), centre + QPointF(arm, 0));
    if (positive)
        painter.drawLine(centre - QPointF(0, arm), centre + QPointF(0, arm));
}

} // namespace

void PlaneCanvas::clipToStage(QPainter& painter) const {
    painter.setClipRect(stage());
}

void PlaneCanvas::paintMeshLines(QPainter& painter) const {
    const PlaneSystem now = system();
    const QTransform transform = toPixels();
    const QRectF sight = stage();
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing, !now.cell.isOrthorhombic());
    for (std::size_t axis = 0; axis < 2; ++axis) {
        const int points = now.method.mesh[axis];
        const double spacing = transform.m11() * now.cell.edge(axis) / points;
        painter.setPen(QPen(withOpacity(theme().mutedInk(), std::min(0.05 + spacing / 90, 0.26)), 1));
        const Vec3 along = now.cell.vector(1 - axis);
        for (int point = -2 * points; point <= 3 * points; ++point) {
            const Vec3 foot = (point + now.meshShift()) / points * now.cell.vector(axis);
            const QLineF line = transform.map(QLineF(flat(foot - 2 * along), flat(foot + 3 * along)));
            if (QRectF(line.p1(), line.p2()).normalized().adjusted(-1, -1, 1, 1).intersects(sight))
                painter.drawLine(line);
        }
    }
    painter.restore();
}

void PlaneCanvas::paintCellEdge(QPainter& painter) const {
    const Cell cell = system().cell;
    const QPolygonF edge = toPixels().map(
        QPolygonF({{}, flat(cell.vector(0)), flat(cell.vector(0) + cell.vector(1)), flat(cell.vector(1))}));
    QPainterPath outside;
    outside.addRect(stage());
    outside.addPolygon(edge);
    painter.fillPath(outside, withOpacity(theme().paper(), 0.55));
    painter.setPen(QPen(theme().mutedInk(), 1.2 * theme().scale()));
    painter.setBrush(Qt::NoBrush);
    painter.drawPolygon(edge);
}

void PlaneCanvas::paintCutoff(QPainter& painter) const {
    const PlaneSystem now = system();
    const QTransform transform = toPixels();
    const Vec3 chosen = now.positionOf(now.charges[sandbox().chosen]);
    const QPointF centre = transform.map(flat(chosen));
    const QColor colour = theme().colour(Role::real);
    painter.setPen(QPen(withOpacity(colour, 0.4), theme().scale()));
    for (const Vec3& shift : imageShifts())
        for (const PlaneCharge& partner : now.charges)
            if (const Vec3 position = now.positionOf(partner) + shift;
                position != chosen && norm(position - chosen) < now.method.cutoff)
                painter.drawLine(centre, transform.map(flat(position)));

    const QRectF sight = stage();
    const double radius = std::min(transform.m11() * now.method.cutoff, 2 * (sight.width() + sight.height()));
    QPen rim = theme().pen(Role::real);
    rim.setWidthF(1.4 * theme().scale());
    painter.setPen(rim);
    painter.setBrush(withOpacity(colour, 0.05));
    painter.drawEllipse(centre, radius, radius);

    // The label goes on the part of the circle that is in sight and furthest from the charges.
    std::optional<QPointF> best;
    double widest = 0;
    for (int degrees = 90; degrees < 450; degrees += 30) {
        const QPointF place = centre + QLineF::fromPolar(radius, degrees).p2();
        double gap = 70 * theme().scale();
        for (const PlaneCharge& charge : now.charges)
            gap = std::min(gap, lengthOf(place - transform.map(flat(now.positionOf(charge)))));
        if (sight.adjusted(10, 10, -10, -10).contains(place) && gap > widest) {
            widest = gap;
            best = place;
        }
    }
    if (best)
        paintTag(painter, *best, "cutoff", colour, sight);
}

double PlaneCanvas::longestArrow() const {
    const Cell cell = system().cell;
    return 0.34 * toPixels().m11() * std::min(cell.edge(0), cell.edge(1));
}

QPointF PlaneCanvas::arrowOf(const Vec3& force) const {
    return 0.35 * longestArrow() / system().typicalForce() * QPointF(force.x, -force.y);
}

double PlaneCanvas::leastDrawnError() const {
    return std::pow(10, std::ceil(std::log10(system().typicalForce())) - errorDecades);
}

double PlaneCanvas::errorLength(double error) const {
    return longestArrow() / errorDecades * std::log10(std::max(1.0, error / leastDrawnError()));
}

void PlaneCanvas::paintExactForces(QPainter& painter) const {
    const PlaneSystem now = system();
    for (std::size_t index = 0; index < forces().size(); ++index)
        paintArrow(painter, pixelOf(now.positionOf(now.charges[index])), arrowOf(forces()[index].exact),
                   theme().ink(), chargeRadius() / 3.3, chargeRadius(), longestArrow());
}

void PlaneCanvas::paintForceParts(QPainter& painter) const {
    const PlaneSystem now = system();
    const double radius = chargeRadius();
    for (std::size_t index = 0; index < forces().size(); ++index) {
        const PlaneForce& force = forces()[index];
        const QPointF exact = arrowOf(force.exact);
        const QPointF mesh = arrowOf(force.mesh);
        const QPointF foot =
            pixelOf(now.positionOf(now.charges[index])) + radius / (lengthOf(exact) + 1e-9) * exact;
        paintArrow(painter, foot, exact, blend(theme().paper(), theme().ink(), 0.3), radius / 1.7);
        paintArrow(painter, foot, mesh, theme().colour(Role::reciprocal), radius / 3.3);
        paintArrow(painter, foot + mesh, arrowOf(force.pairs), theme().colour(Role::real), radius / 3.3);
    }
}

void PlaneCanvas::paintErrors(QPainter& painter) const {
    const PlaneSystem now = system();
    for (const auto& [part, role] : {std::pair(&PlaneForce::realError, Role::real),
                                     std::pair(&PlaneForce::meshError, Role::reciprocal)}) {
        for (std::size_t index = 0; index < forces().size(); ++index) {
            const Vec3& error = forces()[index].*part;
            if (const double size = norm(error); size > 0)
                paintArrow(painter, pixelOf(now.positionOf(now.charges[index])),
                           errorLength(size) / size * QPointF(error.x, -error.y), theme().colour(role),
                           chargeRadius() / 3.3, chargeRadius());
        }
    }
}

void PlaneCanvas::paintErrorRuler(QPainter& painter, QPointF corner) const {
    const double line = smallLine();
    const double least = leastDrawnError();
    const QPointF start = corner + QPointF(0, 0.55 * line);
    painter.setPen(QPen(theme().mutedInk(), 1));
    painter.drawLine(start, start + QPointF(longestArrow(), 0));
    const int labelStride = longestArrow() > 11 * line ? 2 : longestArrow() > 6 * line ? 4 : 8;
    for (int decade = 0; decade <= errorDecades; ++decade) {
        const double error = least * std::pow(10, decade);
        const QPointF tick = start + QPointF(errorLength(error), 0);
        const bool labelled = decade % labelStride == 0;
        painter.drawLine(tick, tick + QPointF(0, (labelled ? 0.35 : 0.2) * line));
        if (labelled)
            painter.drawText(QRectF(tick + QPointF(0, 0.9 * line), QSizeF()),
                             (decade == 0 ? Qt::AlignLeft : Qt::AlignHCenter) | Qt::AlignVCenter |
                                 Qt::TextDontClip,
                             numberText(error, 1));
    }
}

void PlaneCanvas::paintCharges(QPainter& painter, double size) const {
    const PlaneSystem now = system();
    const QTransform transform = toPixels();
    const QRectF sight = stage();
    const double radius = size * chargeRadius();
    for (const Vec3& shift : imageShifts()) {
        painter.setOpacity(shift == Vec3{} ? 1 : 0.3);
        for (const PlaneCharge& charge : now.charges)
            if (const QPointF centre = transform.map(flat(now.positionOf(charge) + shift));
                sight.contains(centre))
                paintCharge(painter, centre, radius, charge.charge > 0);
    }
    painter.setPen(QPen(theme().colour(Role::marker), radius / 4));
    painter.setBrush(Qt::NoBrush);
    painter.drawEllipse(pixelOf(now.positionOf(now.charges[sandbox().chosen])), 1.25 * radius, 1.25 * radius);
}

void PlaneCanvas::paintRemarks(QPainter& painter) const {
    QStringList remarks;
    const PlaneSystem now = system();
    if (now.cutDown)
        remarks << "A smaller cell, with about the same mesh spacing.";
    if (!now.runsMesh())
        remarks << "This mesh is too large to run here.";
    if (now.netCharge() != 0)
        remarks << "A uniform background offsets the net " + chargeText(now.netCharge()) + ".";
    painter.setClipping(false);
    if (!remarks.isEmpty())
        paintTag(painter, {room().center().x(), stage().top()}, remarks.join(' '), theme().mutedInk(),
                 room());
}

KeyEntry PlaneCanvas::keyOf(const QString& name, Vec3 PlaneForce::*part, const QColor& colour) const {
    const double size = forces().empty() ? qQNaN() : norm(forces()[sandbox().chosen].*part);
    if (std::isnan(size))
        return {KeyEntry::Mark::arrow, colour, name};
    return {KeyEntry::Mark::arrow, colour, name,
            size < system().leastResolvedForce() ? "≈ 0" : numberText(size, 2)};
}

} // namespace p3m::gui
