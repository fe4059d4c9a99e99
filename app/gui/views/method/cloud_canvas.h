#pragma once

#include "app/gui/views/method/plane_canvas.h"

namespace p3m::gui {

/// A PlaneCanvas with the screening cloud of the chosen charge. Dragging the cloud's rim sets α.
class CloudCanvas : public PlaneCanvas {
public:
    explicit CloudCanvas(Document& document);

protected:
    virtual bool showsCloud() const = 0;
    void paintCloud(QPainter& painter) const;
    /// The mesh points over which the chosen charge is spread.
    void paintTouchedPoints(QPainter& painter) const;
    void paintRimHandle(QPainter& painter) const;

    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    QPointF cloudCentre() const;
    double cloudRadius() const { return toPixels().m11() / system().alpha; }
    QPointF clearestDirection() const;
    bool isOnRim(QPointF pixel) const;
    void setAlpha(double alpha);

    std::optional<QPointF> rimDirection_; ///< while the rim is dragged
    bool rimIsLit_ = false;
};

} // namespace p3m::gui
