#include "app/gui/views/method/heat_map.h"

#include "app/gui/views/base/sketch.h"
#include "app/gui/widgets/text.h"

#include <algorithm>

namespace p3m::gui {
namespace {

/// From an image's pixels to the plane.
QTransform latticeOf(const PlaneMap<double>& map) {
    const Vec3 corner = map.origin - (map.steps[0] + map.steps[1]) / 2;
    return {map.steps[0].x, map.steps[0].y, map.steps[1].x, map.steps[1].y, corner.x, corner.y};
}

template <class ColourAt>
QImage imageOf(const PlaneMap<double>& map, const ColourAt& colourAt) {
    QImage image(map.counts[0], map.counts[1], QImage::Format_RGB32);
    for (int first = 0; first < map.counts[0]; ++first)
        for (int second = 0; second < map.counts[1]; ++second)
            image.setPixel(first, second, colourAt(first, second).rgb());
    return image;
}

double largestOf(const PlaneMap<double>& map) {
    const double largest = std::abs(std::ranges::max(map.values, {}, squared));
    return largest > 0 ? largest : 1;
}

} // namespace

HeatScale HeatScale::signedFor(const PlaneMap<double>& map) {
    return {-largestOf(map), largestOf(map)};
}

HeatScale HeatScale::sizesOf(const PlaneMap<double>& map, double decades) {
    return {largestOf(map) * std::pow(0.1, decades), largestOf(map), true};
}

double HeatScale::levelOf(double value) const {
    return logarithmic ? std::log(std::max(value / low, 1.0)) / std::log(high / low)
                       : (value - low) / (high - low);
}

QColor HeatScale::colourAt(double level) const {
    if (low >= 0)
        return theme().sequential(level);
    // The power brings out small values, such as the outer shares of a charge.
    return blend(theme().paper(), theme().colour(level > 0.5 ? Role::positive : Role::negative),
                 std::pow(std::min(std::abs(2 * level - 1), 1.0), 0.6));
}

QImage heatImage(const PlaneMap<double>& map, const HeatScale& scale) {
    return imageOf(
        map, [&](int first, int second) { return scale.colourAt(scale.levelOf(map.at(first, second))); });
}

QImage errorImage(const ErrorMaps& maps) {
    const double largest = std::max(std::ranges::max(maps.real.values), std::ranges::max(maps.mesh.values));
    const QColor paper = theme().paper();
    const QColor realColour = theme().colour(Role::real);
    const QColor meshColour = theme().colour(Role::reciprocal);
    return imageOf(maps.real, [&](int first, int second) {
        const double real = maps.real.at(first, second);
        const double mesh = maps.mesh.at(first, second);
        const double both = std::hypot(real, mesh);
        if (!(both > 0))
            return paper;
        return blend(paper, blend(meshColour, realColour, squared(real / both)),
                     0.62 * std::pow(std::min(both / largest, 1.0), 0.7));
    });
}

void paintMap(QPainter& painter, const QImage& image, const PlaneMap<double>& map, const QTransform& toPixels,
              const std::vector<Vec3>& shifts) {
    // Periodic copies overlap by a pixel, or rounding would leave seams.
    const double pixelsPerValue = std::sqrt(std::abs((latticeOf(map) * toPixels).determinant()));
    const QRectF area = QRectF(image.rect()) + (QMarginsF() + (shifts.size() > 1 ? 0.5 / pixelsPerValue : 0));
    for (const Vec3& shift : shifts) {
        painter.save();
        painter.setRenderHint(QPainter::Antialiasing, false);
        painter.setRenderHint(QPainter::LosslessImageRendering);
        painter.setTransform(latticeOf(map) * QTransform::fromTranslate(shift.x, shift.y) * toPixels, true);
        painter.drawImage(area, image);
        painter.restore();
    }
}

QRectF extentOf(const PlaneMap<double>& map) {
    return latticeOf(map).mapRect(QRectF(0, 0, map.counts[0], map.counts[1]));
}

void paintHeatScale(QPainter& painter, const QRectF& area, const HeatScale& scale, const QString& name) {
    const QString low = (scale.low < 0 ? "−" : "") + numberText(std::abs(scale.low), 2);
    const QString high = numberText(scale.high, 2);
    const auto widthOf = [&](const QString& text) {
        return painter.fontMetrics().horizontalAdvance(text + "  ");
    };
    painter.setPen(theme().ink());
    painter.drawText(area, Qt::AlignVCenter, name);
    const QRectF bar = area.adjusted(widthOf(name) + widthOf(low), 0.28 * area.height(), -widthOf(high),
                                     -0.28 * area.height());
    if (bar.width() < 10)
        return;
    painter.setPen(theme().mutedInk());
    painter.drawText(area.adjusted(widthOf(name), 0, 0, 0), Qt::AlignVCenter, low);
    painter.drawText(area, Qt::AlignVCenter | Qt::AlignRight, high);
    QLinearGradient gradient(bar.topLeft(), bar.topRight());
    for (int stop = 0; stop <= 24; ++stop)
        gradient.setColorAt(stop / 24.0, scale.colourAt(stop / 24.0));
    painter.fillRect(bar, gradient);
}

DataTable tableOf(const QStringList& columns, const std::vector<const PlaneMap<double>*>& maps) {
    DataTable table{columns, {}};
    const PlaneMap<double>& lattice = *maps.front();
    for (int first = 0; first < lattice.counts[0]; ++first) {
        for (int second = 0; second < lattice.counts[1]; ++second) {
            QVariantList row{lattice.placeOf(first, second).x, lattice.placeOf(first, second).y};
            for (const PlaneMap<double>* map : maps)
                row << map->at(first, second);
            table.rows.push_back(row);
        }
    }
    return table;
}

} // namespace p3m::gui
