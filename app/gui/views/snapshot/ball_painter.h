#pragma once

#include <QColor>
#include <QRectF>

#include <vector>

class QPainter;

namespace p3m::gui {

struct Ball {
    float x;
    float y;
    float nearness; ///< a nearer ball hides a farther one
    float radius;
    QRgb colour;
};

/// As circles from the back to the front, which stay vectors in a PDF. For a few thousand at most.
void paintBallsAsCircles(QPainter& painter, std::vector<Ball> balls);

/// As pixels, through a depth buffer at the resolution of the painter's device. It takes any number, and
/// shrinks them where they would cover `area` so many times over that it would be slow.
void paintBallsAsPixels(QPainter& painter, const QRectF& area, const std::vector<Ball>& balls);

} // namespace p3m::gui
