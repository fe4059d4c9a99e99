// What a ParticleCanvas draws around its particles: the cell, the mesh, the cutoff and the axes.
#include "app/gui/views/snapshot/particle_canvas.h"

#include "app/gui/views/base/sketch.h"
#include "app/gui/widgets/text.h"

namespace p3m::gui {
namespace {

/// Of the two walls that each axis crosses, whether the far one lies at its upper end: bit i for axis i.
unsigned farCornerOf(const ParticleScene& scene, const Vec3& towards) {
    unsigned corner = 0;
    for (unsigned axis = 0; axis < 3; ++axis)
        if (dot(scene.configuration->cell.reciprocal(axis), towards) < 0)
            corner |= 1U << axis;
    return corner;
}

} // namespace

void ParticleCanvas::paintFarWalls(QPainter& painter) const {
    const Projection project = projection();
    const unsigned far = farCornerOf(*scene_, project.towards);
    const auto corner = [&](unsigned flipped) { return project(scene_->corners[far ^ flipped]); };
    for (unsigned axis = 0; axis < 3; ++axis) {
        const unsigned first = 1U << (axis + 1) % 3;
        const unsigned second = 1U << (axis + 2) % 3;
        painter.setPen(QPen(withOpacity(theme().mutedInk(), 0.45), theme().scale()));
        painter.setBrush(withOpacity(theme().mutedInk(), 0.04 + 0.025 * axis));
        painter.drawPolygon(QPolygonF({corner(0), corner(first), corner(first | second), corner(second)}));
    }
    if (!method_ || method_->slab) // a slab's mesh spans more than the cell
        return;
    for (unsigned axis = 0; axis < 3; ++axis) {
        const int points = method_->mesh[axis];
        const double spacing =
            project.pixels * scene_->lengthScale * scene_->configuration->cell.edge(axis) / points;
        if (spacing < 2) // the lines would merge
            continue;
        painter.setPen(QPen(withOpacity(theme().mutedInk(), std::min(0.03 + spacing / 70, 0.3)), 1));
        for (int point = 1; point < points; ++point) {
            const QPointF shift = (corner(1U << axis) - corner(0)) * point / points;
            for (const unsigned other : {(axis + 1) % 3, (axis + 2) % 3})
                painter.drawLine(corner(0) + shift, corner(1U << other) + shift);
        }
    }
}

void ParticleCanvas::paintSlabImages(QPainter& painter) const {
    const Vec3 period = slabPeriod();
    if (period == Vec3{})
        return;
    const Projection project = projection();
    const QColor colour = theme().colour(Role::layers);
    const std::size_t stride = scene_->particles.size() / 500 + 1; // they are only a hint
    for (const Vec3& shift : {period, -1.0 * period}) {
        painter.setPen(Qt::NoPen);
        const double radius = std::clamp(project.pixels / 60, 1.5, 4.0);
        for (std::size_t place = 0; place < scene_->particles.size(); place += stride) {
            const ParticleScene::Particle& particle = scene_->particles[place];
            painter.setBrush(withOpacity(colourAt(particle.level), 0.35));
            painter.drawEllipse(project(particle.place + shift), radius, radius);
        }
        painter.setPen(QPen(withOpacity(colour, 0.7), theme().scale()));
        for (unsigned corner = 0; corner < 8; ++corner)
            for (const unsigned step : {1U, 2U, 4U})
                if ((corner & step) == 0)
                    painter.drawLine(project(scene_->corners[corner] + shift),
                                     project(scene_->corners[corner | step] + shift));
        paintTag(painter, project(shift), "image", colour, stage());
    }
    const double height = scene_->configuration->cell.width(2);
    const double gap = (method_->slab->factor - 1) * height;
    if (gap <= 0)
        return;
    const Vec3 foot = *std::ranges::max_element(std::span(scene_->corners).subspan(4), {},
                                                [&](const Vec3& corner) { return project(corner).x(); });
    const QLineF span(project(foot), project(foot + period - (scene_->corners[4] - scene_->corners[0])));
    for (const QPointF end : {span.p1(), span.p2()})
        paintArrow(painter, span.center(), end - span.center(), colour, 1.6 * theme().scale());
    const QString label = "gap " + numberText(gap);
    paintTag(painter, span.center() + QPointF(0.5 * painter.fontMetrics().horizontalAdvance(label) + 12, 0),
             label, colour, stage());
}

void ParticleCanvas::paintNearEdges(QPainter& painter) const {
    const Projection project = projection();
    const unsigned near = farCornerOf(*scene_, project.towards) ^ 7U;
    painter.setPen(QPen(withOpacity(theme().mutedInk(), 0.55), theme().scale()));
    for (unsigned axis = 0; axis < 3; ++axis)
        painter.drawLine(project(scene_->corners[near]), project(scene_->corners[near ^ 1U << axis]));
}

void ParticleCanvas::paintCutoff(QPainter& painter) const {
    if (!method_ || chosen_ >= scene_->particles.size())
        return;
    const Projection project = projection();
    const QPointF centre = project(scene_->particles[chosen_].place);
    const double radius = project.pixels * scene_->lengthScale * method_->cutoff;
    if (radius > 2 * (width() + height())) // it is out of sight
        return;
    const QColor colour = theme().colour(Role::real);
    QPen rim = theme().pen(Role::real);
    rim.setWidthF(1.4 * theme().scale());
    painter.setPen(rim);
    painter.setBrush(withOpacity(colour, 0.07));
    painter.drawEllipse(centre, radius, radius);
    painter.setBrush(Qt::NoBrush);
    painter.setPen(QPen(withOpacity(colour, 0.4), theme().scale()));
    painter.drawEllipse(centre, radius, radius * std::abs(project.towards.z)); // its equator
    painter.setPen(QPen(theme().colour(Role::marker), 2 * theme().scale()));
    painter.drawEllipse(centre, 12 * theme().scale(), 12 * theme().scale());
    if (const QPointF top = centre - QPointF(0, radius); stage().contains(top) && radius > 2 * smallLine())
        paintTag(painter, top, "cutoff", colour, stage());
}

void ParticleCanvas::paintAxes(QPainter& painter) const {
    const Projection project = projection();
    const double length = 1.3 * fontMetrics().height();
    const QPointF foot = stage().bottomLeft() + 1.7 * length * QPointF(1, -1);
    painter.setPen(QPen(theme().mutedInk(), theme().scale()));
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const QPointF step = length * QPointF(project.right[axis], -project.up[axis]);
        painter.drawLine(foot, foot + step);
        if (const double seen = std::hypot(step.x(), step.y()); seen > 0.2 * length)
            painter.drawText(QRectF(foot + step * (1 + 0.4 * length / seen), QSizeF()),
                             Qt::AlignCenter | Qt::TextDontClip, QString(QChar("xyz"[axis])));
    }
}

} // namespace p3m::gui
