#pragma once

#include "core/tune/landscape.h"

#include <QWidget>

namespace p3m::gui {

/// What the map is drawn against. Errors are absolute.
struct MapMarks {
    Method current;
    std::optional<double> target;
    double force = 1;   ///< colours go by the error over this
    double divisor = 1; ///< numbers are shown over this
};

/// An error map as coloured cells, with the target's contour. A click or Enter chooses a cell.
class MapGrid : public QWidget {
    Q_OBJECT

public:
    MapGrid();

    void setMap(ErrorMap map);
    const ErrorMap& map() const { return map_; }
    void setMarks(const MapMarks& marks);
    /// A place is (index of the mesh, index of the order).
    QRectF rectOf(QPoint place) const;
    /// The edges between cells that meet the target and cells that miss it.
    QList<QLineF> contour() const;
    /// The cell under the mouse or the keyboard's cursor, or null.
    const Setting* pointedAt() const;
    void paint(QPainter& painter) const;

    QSize minimumSizeHint() const override { return {260, 180}; }

signals:
    void pointed();
    void chosen(const p3m::Setting& setting);

protected:
    void paintEvent(QPaintEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void leaveEvent(QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    int columns() const { return static_cast<int>(map_.meshCounts.size()); }
    int rows() const { return static_cast<int>(map_.orders.size()); }
    QRectF area() const;
    const Setting* settingAt(QPoint place) const;
    std::optional<QPoint> placeAt(QPointF position) const;
    /// The nearest to the current setting, whose mesh need not be on the map.
    QPoint currentPlace() const;
    void pointAt(std::optional<QPoint> place);
    void paintCell(QPainter& painter, QPoint place) const;
    void paintAxes(QPainter& painter) const;
    void paintMarks(QPainter& painter) const;

    ErrorMap map_;
    MapMarks marks_;
    std::optional<QPoint> cursor_;
};

} // namespace p3m::gui
