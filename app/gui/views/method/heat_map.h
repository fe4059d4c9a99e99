#pragma once

#include "app/gui/plots/figure.h"
#include "core/teaching/plane_maps.h"

#include <QTransform>

namespace p3m::gui {

/// Turns values into colours.
struct HeatScale {
    /// Negative to positive in the charges' colours, and paper at 0.
    static HeatScale signedFor(const PlaneMap<double>& map);
    /// Logarithmic over this many decades below the largest value.
    static HeatScale sizesOf(const PlaneMap<double>& map, double decades);

    /// From 0 at the low end to 1 at the high end.
    double levelOf(double value) const;
    QColor colourAt(double level) const;

    double low = 0;
    double high = 1;
    bool logarithmic = false;
};

/// A pixel for each value.
QImage heatImage(const PlaneMap<double>& map, const HeatScale& scale);
/// Each error tints the paper in the colour of its branch.
QImage errorImage(const ErrorMaps& maps);
/// Paints a map's image once for each shift. `toPixels` takes the plane's x and y.
void paintMap(QPainter& painter, const QImage& image, const PlaneMap<double>& map, const QTransform& toPixels,
              const std::vector<Vec3>& shifts);
/// The x and y that the map spans.
QRectF extentOf(const PlaneMap<double>& map);

/// One line: the name, and the scale between its two ends.
void paintHeatScale(QPainter& painter, const QRectF& area, const HeatScale& scale, const QString& name);

/// A row for each point: its two coordinates, and its value in each of the maps.
DataTable tableOf(const QStringList& columns, const std::vector<const PlaneMap<double>*>& maps);

} // namespace p3m::gui
