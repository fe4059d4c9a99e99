#pragma once

#include "app/gui/plots/plot.h"
#include "app/gui/views/base/computed.h"
#include "app/gui/views/base/wording.h"

class QCheckBox;

namespace p3m::gui {

/// A view around one plot, whose legend lies under it so that it hides no data.
class PlotView : public ComputingView {
public:
    PlotView(Document& document, const ViewInfo& info);

protected:
    Plot& plot() const { return *plot_; }
    /// Redraws with these ranges. During a drag the axes hold still.
    void drawWithin(const QCPRange& x, const QCPRange& y);
    /// Shows or hides a series together with its entry in the legend.
    void setShown(QCPAbstractPlottable* series, bool shown);
    /// A check box under the plot, which refreshes the view.
    QCheckBox* addSwitch(const QString& name, const QString& label, const QString& help);
    QCPBars* addBars(const QString& name, Role role);
    /// Fills the area under a line, lightly.
    static void shadeUnder(QCPGraph* graph, Role role);
    /// From a little below the smallest positive value to a little above the largest, within `decades`.
    static QCPRange logRangeOf(std::span<const double> values, double decades);

private:
    void wrapLegend();

    Plot* plot_;
    bool hasRanges_ = false;
};

/// Figures of one width, one above the other, with the table of the first.
Figure stackedFigure(const QString& name, const std::vector<Figure>& parts);

/// The values of `function` at each of `places`.
template <class Places, class Function>
std::vector<double> valuesAt(const Places& places, Function function) {
    std::vector<double> values;
    values.reserve(std::size(places));
    for (const auto& place : places)
        values.push_back(std::invoke(function, place));
    return values;
}

/// Enough evenly spaced places for a smooth line, both ends included.
std::vector<double> placesBetween(double from, double to, int steps = 200);

} // namespace p3m::gui
