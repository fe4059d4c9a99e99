#include "app/gui/views/plot_view.h"
#include "app/gui/views/views.h"
#include "core/measure/nearest_image.h"
#include "core/measure/pair_distribution.h"

namespace p3m::gui {
namespace {

class PairDistanceView : public PlotView {
public:
    explicit PairDistanceView(Document& document)
        : PlotView(document, {"pair-distances", "Distances", ViewGroup::snapshot,
                              "How far apart the charges are, each pair at its nearest image. The estimates "
                              "assume random charges."}),
          measured_(plot().addLine("These charges", Quantity::total)),
          random_(plot().addLine("Random charges, exact", Quantity::ewald)),
          cutoff_(plot().addGuide(plot().xAxis, Quantity::guide, "cutoff")) {
        whenThemed(measured_, [this] { measured_->setPen(QPen(theme().ink(), 1.5 * theme().scale())); });
        plot().yAxis->setLabel("Probability density p(r/L)");
    }

private:
    struct Distances {
        PairDistribution pairs;
        NearestImage images;
    };

    void refresh() override {
        const auto measure = [bench = document().workbench()](const SystemSettings& system, const Job& job) {
            const auto configuration = bench->configuration(system, job);
            return Distances{measurePairDistribution(*configuration, job), NearestImage(configuration->cell)};
        };
        distances_.follow(report().scenario.system, measure, [this] { draw(); });
    }

    void draw() {
        const auto& [pairs, images] = *distances_;
        const double end = pairs.binWidth * pairs.measured.size();
        const std::vector<double> middles = placesBetween(pairs.middleOf(0), end - pairs.middleOf(0),
                                                          static_cast<int>(pairs.measured.size()) - 1);
        Plot::setSeries(measured_, middles, pairs.measured);
        Plot::setSeries(random_, middles, pairs.random);
        const double cutoff = report().method.cutoff;
        cutoff_->setValue(cutoff / pairs.length);
        const Vec3 edges = images.cell().shape().edges;
        const bool cubic = images.cell().isOrthorhombic() && edges.x == edges.y && edges.x == edges.z;
        plot().xAxis->setLabel(QString("Distance r/L, with L = %1 (%2)")
                                   .arg(numberText(pairs.length, 4), cubic ? "the box" : "∛volume"));
        drawWithin({0, end},
                   {0, 1.15 * std::max(std::ranges::max(pairs.measured), std::ranges::max(pairs.random))});

        if (pairs.pairs == 0) {
            setMessage("One charge has no pair.");
            return;
        }
        setMessage(QString("%1 of the pairs lie within the cutoff, against %2 for random charges.%3")
                       .arg(percentText(pairs.measuredShareWithin(cutoff)),
                            percentText(images.randomShareWithin(cutoff)),
                            pairs.sampled ? " A random 4 million pairs were counted." : ""));
    }

    QCPGraph* measured_;
    QCPGraph* random_;
    Guide* cutoff_;
    Computed<SystemSettings, Distances> distances_{document(), jobs()};
};

} // namespace

std::unique_ptr<View> createPairDistanceView(Document& document) {
    return std::make_unique<PairDistanceView>(document);
}

} // namespace p3m::gui
