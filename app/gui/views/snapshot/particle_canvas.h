#pragma once

#include "app/gui/plots/figure.h"
#include "app/gui/views/snapshot/ball_painter.h"
#include "app/gui/views/snapshot/particle_scene.h"
#include "core/mesh/method.h"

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
    /// Draws the mesh on the far walls, and the cutoff around one particle. A click chooses another.
    /// A slab has its gap and its two nearest images in place of the mesh.
    void setMethod(const Method& method);
    /// Leaves out the paper, the colour scale and the axes, for a small picture over a plot.
    void setBare() { bare_ = true; }
    Figure figure();
    /// The particles in sight, where they are drawn.
    std::vector<Ball> balls() const;

    QSize minimumSizeHint() const override { return {200, 140}; }

protected:
    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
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
    /// Parallel, so that layers and rows line up.
    struct Projection {
        Vec3 right;
        Vec3 up;
        Vec3 towards;
        QPointF centre;
        double pixels; ///< in one radius of the scene

        QPointF operator()(const Vec3& place) const {
            return centre + pixels * QPointF(dot(place, right), -dot(place, up));
        }
    };

    Camera homeCamera() const;
    QRectF stage() const;
    Projection projection() const;
    /// From a slab to its image above, as a place in the scene; 0 for any other system.
    Vec3 slabPeriod() const;
    QColor colourAt(double level) const;
    void paint(QPainter& painter, std::size_t mostCircles) const;
    // particle_guides.cpp has these five.
    void paintSlabImages(QPainter& painter) const;
    void paintFarWalls(QPainter& painter) const;
    void paintNearEdges(QPainter& painter) const;
    void paintCutoff(QPainter& painter) const;
    void paintAxes(QPainter& painter) const;
    void paintScale(QPainter& painter) const;
    void paintWorst(QPainter& painter) const;
    /// Its place in the scene's list.
    std::optional<std::size_t> particleAt(QPointF point) const;
    QString describeParticleAt(QPointF point) const;
    DataTable table() const;
    void dragBy(QPointF pixels, bool moves);
    void zoomBy(double factor, QPointF fixedPoint);

    std::shared_ptr<const ParticleScene> scene_;
    double divisor_ = 1;
    QString scaleLabel_;
    Camera camera_;
    QPointF lastMouse_;
    QPointF pressed_;
    std::optional<Method> method_;
    std::size_t chosen_ = 0; ///< the particle at the centre of the cutoff, by its place in the scene's list
    bool bare_ = false;
};

} // namespace p3m::gui
