#pragma once

#include "app/gui/lessons/lesson_card.h"
#include "app/gui/plots/plot.h"
#include "app/gui/views/base/view.h"
#include "tests/app/gui/support/open_window.h"

namespace p3m::test {

/// The window, with what tests of its views and lessons share.
struct OpenView : OpenWindow {
    gui::View& view() const { return find<gui::View>(QString::fromStdString(document.presentation().view)); }
    gui::Plot& viewPlot() const { return *view().findChild<gui::Plot*>(); }
    const EstimateReport& estimate() const { return *document.estimate(); }

    void show(const QString& id) {
        document.showView(id);
        settle();
    }

    void openLesson(const QString& name) {
        gui::openLesson(document, name);
        settle();
    }

    void change(const gui::Document::Change& edit) {
        document.edit("test", edit);
        settle();
    }

    /// The points of the view's visible series whose name starts so; empty without one.
    QList<QPointF> series(const QString& name) const {
        QList<QPointF> points;
        for (int index = 0; index < viewPlot().plottableCount() && points.isEmpty(); ++index) {
            QCPAbstractPlottable* plottable = viewPlot().plottable(index);
            const QCPPlottableInterface1D* values = plottable->interface1D();
            for (int point = 0;
                 plottable->visible() && plottable->name().startsWith(name) && point < values->dataCount();
                 ++point)
                points.append({values->dataMainKey(point), values->dataMainValue(point)});
        }
        return points;
    }
};

} // namespace p3m::test
