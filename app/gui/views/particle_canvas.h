#pragma once

#include "app/gui/plots/figure.h"
#include "app/gui/views/ball_painter.h"
#include "app/gui/views/particle_scene.h"

#include <QWidget>

namespace p3m::gui {

/// Draws a scene without OpenGL. A drag or the arrows turn it; the wheel or + and − zoom; with Shift, a drag
/// or the arrows move it; a double click or Home starts again.
class ParticleCanvas : public QWidget {
    Q_OBJECT

public:
    ParticleCanvas();

    /// Errors are divided by `divisor`, and `scaleLabel` names the colour scale.
    void setScene(std::shared_ptr<const ParticleScene> scene, double divisor, const QString& scaleLabel);
    Figure figure();
    /// The particles in sight, where they are drawn.
    std::vector<Ball> balls() const;

    QSize minimumSizeHint() const override { return {200, 160}; }

protected:
    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    struct Camera {
        double turn = -0.5; ///< about the z axis, which points up
        double tilt = 0.35;
        double zoom = 1;
        QPointF shift; ///< in radii of the scene
    };
    struct Projection;

    QRectF stage() const;
    Projection projection() const;
    QColor colourAt(double level) const;
    void paint(QPainter& painter, std::size_t mostCircles) const;
    void paintCell(QPainter& painter) const;
    void paintScale(QPainter& painter) const;
    void paintWorst(QPainter& painter) const;
    QString describeParticleAt(QPointF point) const;
    DataTable table() const;
    void dragBy(QPointF pixels, bool moves);
    void zoomBy(double factor, QPointF fixedPoint);

    std::shared_ptr<const ParticleScene> scene_;
    double divisor_ = 1;
    QString scaleLabel_;
    Camera camera_;
    QPointF lastMouse_;
};

} // namespace p3m::gui
