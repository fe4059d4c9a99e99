#include "app/gui/views/snapshot/particle_canvas.h"

#include "app/gui/views/base/wording.h"
#include "app/gui/widgets/theme.h"

#include <QMouseEvent>
#include <QPainter>
#include <QToolTip>

namespace p3m::gui {

ParticleCanvas::ParticleCanvas() {
    setFocusPolicy(Qt::StrongFocus);
    setCursor(Qt::OpenHandCursor);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    setAccessibleName("Particles");
    setAccessibleDescription("The arrows turn the cell, plus and minus zoom, Space moves the cutoff to the "
                             "next particle, and Home starts again.");
    whenThemed(this, [this] { update(); });
}

void ParticleCanvas::setScene(std::shared_ptr<const ParticleScene> scene, double divisor,
                              const QString& scaleLabel) {
    if (scene && (!scene_ || scene_->particles.size() != scene->particles.size())) {
        const auto offCentre = [&](const ParticleScene::Particle& particle) {
            return squaredNorm(particle.place) + (scene->configuration->charges[particle.index] == 0 ? 1 : 0);
        };
        chosen_ = static_cast<std::size_t>(std::ranges::min_element(scene->particles, {}, offCentre) -
                                           scene->particles.begin());
    }
    scene_ = std::move(scene);
    divisor_ = divisor;
    scaleLabel_ = scaleLabel;
    update();
}

void ParticleCanvas::setMethod(const Method& method) {
    const bool wasSlab = method_ && method_->slab;
    method_ = method;
    if (wasSlab != method.slab.has_value())
        camera_ = homeCamera();
    update();
}

// A slab is seen from its side, so that the gap is open, and from further away, to leave room for its label.
ParticleCanvas::Camera ParticleCanvas::homeCamera() const {
    return method_ && method_->slab ? Camera{.tilt = 0.12, .zoom = 0.85} : Camera{};
}

QRectF ParticleCanvas::stage() const {
    return rect().adjusted(0, 0, 0, bare_ ? 0 : -qRound(2.4 * fontMetrics().height()));
}

ParticleCanvas::Projection ParticleCanvas::projection() const {
    const Vec3 right{std::cos(camera_.turn), -std::sin(camera_.turn), 0};
    const Vec3 up{-right.y * std::sin(camera_.tilt), right.x * std::sin(camera_.tilt),
                  std::cos(camera_.tilt)};
    const double reach = slabPeriod() == Vec3{} ? 1 : norm(slabPeriod()) + std::abs(scene_->corners[0].z);
    const double pixels =
        (bare_ ? 0.54 : 0.5) * camera_.zoom * std::min(stage().width(), stage().height() / reach);
    return {right, up, cross(right, up), stage().center() + pixels * camera_.shift, pixels};
}

Vec3 ParticleCanvas::slabPeriod() const {
    return scene_ && method_ && method_->slab
               ? method_->slab->factor * (scene_->corners[4] - scene_->corners[0])
               : Vec3{};
}

QColor ParticleCanvas::colourAt(double level) const {
    if (level < 0)
        return blend(theme().paper(), theme().mutedInk(), 0.45);
    if (scene_->showsErrors())
        return theme().sequential(theme().dark() ? 0.15 + 0.85 * level : level);
    return blend(colourAt(-1), theme().colour(level > 0.5 ? Role::positive : Role::negative),
                 std::sqrt(std::abs(2 * level - 1)));
}

std::vector<Ball> ParticleCanvas::balls() const {
    std::vector<Ball> balls;
    if (!scene_)
        return balls;
    constexpr int levels = 48;
    constexpr int depths = 8;
    std::array<std::array<QRgb, depths>, levels + 2> colours{}; // far particles fade
    for (int level = -1; level <= levels; ++level)
        for (int depth = 0; depth < depths; ++depth)
            colours[level + 1][depth] = blend(colourAt(1.0 * level / levels), theme().paper(),
                                              (bare_ ? 0.02 : 0.075) * (depths - 1 - depth))
                                            .rgb();

    const Projection project = projection();
    const double spacing =
        scene_->lengthScale * std::cbrt(scene_->configuration->cell.volume() / scene_->particles.size());
    // They grow more slowly than the zoom, so that a dense cluster opens up.
    const double radius = std::max(1.0, 0.2 * spacing * project.pixels / std::pow(camera_.zoom, 0.6));
    const QRectF sight = stage().adjusted(-radius, -radius, radius, radius);
    balls.reserve(scene_->particles.size());
    for (const ParticleScene::Particle& particle : scene_->particles) {
        const QPointF point = project(particle.place);
        if (point.x() < sight.left() || point.x() > sight.right() || point.y() < sight.top() ||
            point.y() > sight.bottom())
            continue;
        const double nearness = dot(particle.place, project.towards);
        const int level = particle.level < 0 ? 0 : static_cast<int>(particle.level * levels + 1.5F);
        const int depth = std::clamp(static_cast<int>((0.75 * nearness + 0.55) * depths), 0, depths - 1);
        balls.push_back(
            {static_cast<float>(point.x()), static_cast<float>(point.y()), static_cast<float>(nearness),
             static_cast<float>(radius * particle.size * (1 + 0.25 * nearness)), colours[level][depth]});
    }
    return balls;
}

void ParticleCanvas::paint(QPainter& painter, std::size_t mostCircles) const {
    if (!bare_)
        painter.fillRect(rect(), theme().paper());
    if (!scene_)
        return;
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setFont(theme().font(0.9));
    if (!bare_)
        paintScale(painter);
    painter.setClipRect(stage(), painter.hasClipping() ? Qt::IntersectClip : Qt::ReplaceClip);
    paintFarWalls(painter);
    paintSlabImages(painter);
    if (std::vector<Ball> inSight = balls(); inSight.size() <= mostCircles)
        paintBallsAsCircles(painter, std::move(inSight));
    else
        paintBallsAsPixels(painter, stage(), inSight);
    paintNearEdges(painter);
    paintCutoff(painter);
    if (!bare_)
        paintAxes(painter);
    if (scene_->showsErrors())
        paintWorst(painter);
}

void ParticleCanvas::paintScale(QPainter& painter) const {
    const auto endText = [this](double value) {
        return scene_->showsErrors() ? numberText(value / divisor_, 2) : chargeText(value);
    };
    const double line = fontMetrics().height();
    const QRectF bar(0.25 * width(), stage().bottom() + 0.4 * line, 0.5 * width(), 0.6 * line);
    QLinearGradient gradient(bar.topLeft(), bar.topRight());
    for (int stop = 0; stop <= 16; ++stop)
        gradient.setColorAt(stop / 16.0, colourAt(stop / 16.0));
    painter.fillRect(bar, gradient);
    painter.setPen(theme().ink());
    const QRectF beside = bar.adjusted(0, -line, 0, line);
    painter.drawText(beside.translated(-bar.width() - 6, 0), Qt::AlignRight | Qt::AlignVCenter,
                     endText(scene_->scaleLow));
    painter.drawText(beside.translated(bar.width() + 6, 0), Qt::AlignVCenter, endText(scene_->scaleHigh));
    painter.drawText(QRectF(0, bar.bottom() + 2, width(), line), Qt::AlignHCenter, scaleLabel_);
}

void ParticleCanvas::paintWorst(QPainter& painter) const {
    const ParticleScene::Particle& worst = scene_->particles[scene_->worst];
    const QPointF point = projection()(worst.place);
    const double radius = 11 * theme().scale();
    const QString name = QString("worst: %1").arg(scene_->configuration->idOf(worst.index));
    QRectF label({}, painter.fontMetrics().size(0, name) + QSize(6, 0));
    label.moveCenter(
        point + QPointF((point.x() < stage().center().x() ? 1 : -1) * (radius + 3 + label.width() / 2), 0));
    painter.fillRect(label, withOpacity(theme().paper(), 0.85));
    painter.setPen(QPen(theme().ink(), 1.5 * theme().scale()));
    painter.setBrush(Qt::NoBrush);
    painter.drawEllipse(point, radius, radius);
    painter.drawText(label, Qt::AlignCenter, name);
}

std::optional<std::size_t> ParticleCanvas::particleAt(QPointF point) const {
    const Projection project = projection();
    const auto distance = [&](const ParticleScene::Particle& particle) {
        return (project(particle.place) - point).manhattanLength();
    };
    const auto nearest = std::ranges::min_element(scene_->particles, {}, distance);
    if (distance(*nearest) > 12)
        return {};
    return nearest - scene_->particles.begin();
}

QString ParticleCanvas::describeParticleAt(QPointF point) const {
    const auto found = particleAt(point);
    if (!found)
        return {};
    const ParticleScene::Particle& nearest = scene_->particles[*found];
    const double charge = scene_->configuration->charges[nearest.index];
    QString text = QString("Particle %1, %2")
                       .arg(scene_->configuration->idOf(nearest.index))
                       .arg(charge == 0 ? "neutral" : "q = " + chargeText(charge));
    if (scene_->showsErrors() && nearest.level >= 0)
        text += ", error " + numberText(scene_->errors[nearest.index] / divisor_);
    return text;
}

DataTable ParticleCanvas::table() const {
    DataTable numbers{{"id", "x", "y", "z", "q", "force error"}, {}};
    if (!scene_)
        return numbers;
    const Configuration& configuration = *scene_->configuration;
    for (const ParticleScene::Particle& particle : scene_->particles) {
        const Vec3& position = configuration.positions[particle.index];
        numbers.rows.push_back({QString::number(configuration.idOf(particle.index)), position.x, position.y,
                                position.z, configuration.charges[particle.index],
                                scene_->showsErrors() ? scene_->errors[particle.index] / divisor_ : qQNaN()});
    }
    return numbers;
}

Figure ParticleCanvas::figure() {
    return paintedFigure(
        accessibleName(), size(), [this](QPainter& painter) { paint(painter, 5000); },
        [this] { return table(); });
}

void ParticleCanvas::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    paint(painter, 1000);
    painter.setClipping(false);
    if (hasFocus() && window()->testAttribute(Qt::WA_KeyboardFocusChange)) {
        painter.setPen(QPen(theme().accent(), 2));
        painter.setBrush(Qt::NoBrush);
        painter.drawRect(rect().adjusted(1, 1, -1, -1));
    }
}

bool ParticleCanvas::event(QEvent* event) {
    if (event->type() != QEvent::ToolTip || !scene_)
        return QWidget::event(event);
    const auto* help = static_cast<QHelpEvent*>(event);
    QToolTip::showText(help->globalPos(), describeParticleAt(help->pos()), this);
    return true;
}

void ParticleCanvas::dragBy(QPointF pixels, bool moves) {
    constexpr double radiansPerPixel = 0.01;
    constexpr double upright = std::numbers::pi / 2;
    if (moves) {
        camera_.shift += pixels / projection().pixels;
    } else {
        camera_.turn += radiansPerPixel * pixels.x();
        camera_.tilt = std::clamp(camera_.tilt + radiansPerPixel * pixels.y(), -upright, upright);
    }
    update();
}

void ParticleCanvas::zoomBy(double factor, QPointF fixedPoint) {
    const QPointF offset = fixedPoint - stage().center();
    camera_.shift -= offset / projection().pixels;
    camera_.zoom = std::clamp(camera_.zoom * factor, 0.5, 200.0);
    camera_.shift += offset / projection().pixels;
    update();
}

void ParticleCanvas::mousePressEvent(QMouseEvent* event) {
    pressed_ = lastMouse_ = event->position();
}

void ParticleCanvas::mouseReleaseEvent(QMouseEvent* event) {
    if (scene_ && (event->position() - pressed_).manhattanLength() < 3)
        chosen_ = particleAt(pressed_).value_or(chosen_);
    update();
}

void ParticleCanvas::mouseMoveEvent(QMouseEvent* event) {
    dragBy(event->position() - std::exchange(lastMouse_, event->position()),
           event->modifiers().testFlag(Qt::ShiftModifier) || event->buttons().testFlag(Qt::MiddleButton));
}

void ParticleCanvas::mouseDoubleClickEvent(QMouseEvent* /*event*/) {
    camera_ = homeCamera();
    update();
}

void ParticleCanvas::wheelEvent(QWheelEvent* event) {
    zoomBy(std::pow(1.25, event->angleDelta().y() / 120.0), event->position());
}

void ParticleCanvas::keyPressEvent(QKeyEvent* event) {
    const int key = event->key();
    const QPointF arrow((key == Qt::Key_Right) - (key == Qt::Key_Left),
                        (key == Qt::Key_Down) - (key == Qt::Key_Up));
    if (!arrow.isNull()) {
        dragBy(12 * arrow, event->modifiers().testFlag(Qt::ShiftModifier));
    } else if (key == Qt::Key_Plus || key == Qt::Key_Equal || key == Qt::Key_Minus) {
        zoomBy(key == Qt::Key_Minus ? 0.8 : 1.25, stage().center());
    } else if (key == Qt::Key_Space && scene_) {
        chosen_ = (chosen_ + 1) % scene_->particles.size();
        update();
    } else if (key == Qt::Key_Home || key == Qt::Key_0) {
        camera_ = homeCamera();
        update();
    } else {
        QWidget::keyPressEvent(event);
    }
}

} // namespace p3m::gui
