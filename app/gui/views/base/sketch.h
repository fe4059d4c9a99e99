#pragma once

#include "app/gui/plots/figure.h"
#include "app/gui/widgets/theme.h"

#include <QPainter>
#include <QWidget>

// What the views that paint themselves have in common.
namespace p3m::gui {

/// A picture that follows the theme, takes the keyboard, and exports itself as it is painted.
class Sketch : public QWidget {
public:
    Sketch(const QString& objectName, const QString& title, const QString& keys);

    Figure figure(std::function<DataTable()> table) const;
    QSize minimumSizeHint() const override { return {220, 170}; }

protected:
    /// The painter has antialiasing and smallFont().
    virtual void paint(QPainter& painter) const = 0;
    void paintEvent(QPaintEvent* event) override;

private:
    void paintOnPaper(QPainter& painter) const;
};

QFont smallFont(bool bold = false);
/// The height of one line of smallFont().
double smallLine();

/// An arrow in pixels, which starts `gap` from its foot. One longer than `longest` is cut to that, and its
/// shaft is broken.
void paintArrow(QPainter& painter, QPointF foot, QPointF vector, const QColor& colour, double width,
                double gap = 0, double longest = qInf());

/// Text on a patch of paper, centred on a point but moved to lie within an area.
void paintTag(QPainter& painter, QPointF centre, const QString& text, const QColor& colour,
              const QRectF& within);

/// One entry of a legend.
struct KeyEntry {
    enum class Mark { arrow, line, dot, none };
    Mark mark = Mark::arrow;
    QColor colour;
    QString name;
    QString value = {};
};

/// Sets the entries in `columns` columns, row by row, from the top of the area.
void paintKey(QPainter& painter, const QRectF& area, const std::vector<KeyEntry>& entries, int columns);

inline double lengthOf(QPointF vector) {
    return std::hypot(vector.x(), vector.y());
}

} // namespace p3m::gui
