#include "app/gui/views/base/plot_view.h"
#include "app/gui/views/base/views.h"
#include "core/teaching/coulomb_split.h"

#include <QCheckBox>

namespace p3m::gui {
namespace {

class SplitView : public PlotView {
public:
    explicit SplitView(Document& document)
        : PlotView(document, {"split", "Split", ViewGroup::method,
                              "α splits 1/r into a steep part, erfc(αr)/r, which ends at the cutoff, and a "
                              "smooth part, erf(αr)/r, for the mesh."}),
          whole_(plot().addLine("Coulomb, 1/r", Role::total)),
          shortRange_(plot().addLine("Steep part", Role::real)),
          longRange_(plot().addLine("Smooth part", Role::reciprocal)),
          tail_(plot().addLine("Dropped tail", Role::real)),
          cutoff_(plot().addGuide(plot().xAxis, Role::guide, "cutoff")),
          logarithmic_(addSwitch("split-logarithmic", "Logarithmic axis",
                                 "Shows the dropped tail even when it is tiny.")) {
        shadeUnder(tail_, Role::real);
        whenThemed(tail_, [this] { tail_->setPen(QPen(Qt::transparent)); });
    }

private:
    void refresh() override {
        const double alpha = report().chosen.alpha;
        const double cutoff = report().method.cutoff;
        const double end = 1.8 * cutoff;
        // The curves go on beyond the axis, which holds still while the cutoff is dragged.
        const double drawnEnd = std::max(end, document().adjusting() ? plot().xAxis->range().upper : 0);
        const auto draw = [&](QCPGraph* graph, double CoulombSplit::*part, double from) {
            const std::vector<double> distances = placesBetween(from, drawnEnd);
            Plot::setSeries(graph, distances,
                            valuesAt(distances, [&](double r) { return splitPotential(r, alpha).*part; }));
        };
        const bool logarithmic = logarithmic_->isChecked();
        plot().setLogarithmic(plot().yAxis, logarithmic);
        draw(whole_, &CoulombSplit::whole, end / 400);
        draw(shortRange_, &CoulombSplit::shortRange, end / 400);
        draw(longRange_, &CoulombSplit::longRange, end / 400);
        draw(tail_, &CoulombSplit::shortRange, cutoff);
        cutoff_->setValue(cutoff);
        plot().xAxis->setLabel("Distance r (" + lengthUnitOf(report()) + ")");
        plot().yAxis->setLabel("Potential (1/" + lengthUnitOf(report()) + ")");

        const CoulombSplit atCutoff = splitPotential(cutoff, alpha);
        const double top = std::max(1.25 * alpha, 5 * atCutoff.whole);
        const double bottom = std::max(1e-3 * atCutoff.shortRange, 1e-18 * top);
        drawWithin({0, end}, logarithmic ? QCPRange(bottom, 10 * top) : QCPRange(0, top));
        const double dropped = atCutoff.shortRange / atCutoff.whole;
        setMessage(
            QString("At the cutoff, the steep part still holds %1 of 1/r. From there on it is dropped.")
                .arg(dropped < 1e-3 ? numberText(dropped, 2) : percentText(dropped)));
    }

    QCPGraph* whole_;
    QCPGraph* shortRange_;
    QCPGraph* longRange_;
    QCPGraph* tail_;
    Guide* cutoff_;
    QCheckBox* logarithmic_;
};

} // namespace

std::unique_ptr<View> createSplitView(Document& document) {
    return std::make_unique<SplitView>(document);
}

} // namespace p3m::gui
