#include "app/gui/views/snapshot/ball_painter.h"

#include <QPainter>

#include <algorithm>
#include <cmath>

namespace p3m::gui {
namespace {

constexpr QRgb rimOf(QRgb colour) {
    return 0xff000000U | ((colour >> 1 & 0x7f7f7fU) + (colour >> 3 & 0x1f1f1fU));
}

constexpr QRgb highlightOf(QRgb colour) {
    return 0xff000000U | ((colour >> 1 & 0x7f7f7fU) + 0x808080U);
}

} // namespace

void paintBallsAsCircles(QPainter& painter, std::vector<Ball> balls) {
    std::ranges::sort(balls, {}, &Ball::nearness);
    for (const Ball& ball : balls) {
        const QPointF centre(ball.x, ball.y);
        QRadialGradient shading(centre, ball.radius, centre - 0.4 * QPointF(ball.radius, ball.radius));
        shading.setStops({{0, highlightOf(ball.colour)}, {0.45, ball.colour}, {1, rimOf(ball.colour)}});
        painter.setPen(Qt::NoPen);
        painter.setBrush(ball.radius > 2 ? QBrush(shading) : QBrush(QColor(ball.colour)));
        painter.drawEllipse(centre, ball.radius, ball.radius);
    }
}

void paintBallsAsPixels(QPainter& painter, const QRectF& area, const std::vector<Ball>& balls) {
    constexpr double mostPixels = 3e6;
    const auto scale = static_cast<float>(std::max(1.0, painter.deviceTransform().m11()));
    QImage image((area.size() * scale).toSize(), QImage::Format_ARGB32_Premultiplied);
    if (image.isNull())
        return;
    image.fill(0);
    const int width = image.width();
    const int height = image.height();
    auto* const colours = reinterpret_cast<QRgb*>(image.bits());
    std::vector<float> nearest(static_cast<std::size_t>(width) * height, -1e30F);

    double covered = 0;
    for (const Ball& ball : balls)
        covered += 4 * ball.radius * ball.radius * scale * scale;
    const auto shrink = static_cast<float>(std::min(1.0, std::sqrt(mostPixels / covered)));
    const auto left = static_cast<float>(area.left());
    const auto top = static_cast<float>(area.top());
    for (const Ball& ball : balls) {
        const float x = (ball.x - left) * scale;
        const float y = (ball.y - top) * scale;
        const float radius = std::max(0.75F, ball.radius * scale * shrink);
        const float inner = radius > 2 ? radius - 1 : radius;
        const int lastRow = std::min(height - 1, static_cast<int>(y + radius));
        const int firstColumn = std::max(0, static_cast<int>(x - radius + 1));
        const int lastColumn = std::min(width - 1, static_cast<int>(x + radius));
        for (int row = std::max(0, static_cast<int>(y - radius + 1)); row <= lastRow; ++row) {
            for (int column = firstColumn; column <= lastColumn; ++column) {
                const int pixel = row * width + column;
                const float distanceSquared = (column - x) * (column - x) + (row - y) * (row - y);
                if (ball.nearness > nearest[pixel] && distanceSquared <= radius * radius) {
                    nearest[pixel] = ball.nearness;
                    const bool shines = radius > 2.5F && std::abs(column - x + 0.35F * radius) +
                                                                 std::abs(row - y + 0.35F * radius) <
                                                             0.35F * radius;
                    colours[pixel] = distanceSquared > inner * inner ? rimOf(ball.colour)
                                     : shines                        ? highlightOf(ball.colour)
                                                                     : ball.colour;
                }
            }
        }
    }
    painter.drawImage(area, image);
}

} // namespace p3m::gui
