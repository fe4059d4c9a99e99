#include "app/gui/views/snapshot/particle_canvas.h"
#include "app/gui/views/base/plot_view.h"
#include "app/gui/views/base/views.h"
#include "core/structure/nearest_image.h"
#include "core/structure/pair_distribution.h"

namespace p3m::gui {
namespace {

class PairDistanceView : public PlotView {
public:
    explicit PairDistanceView(Document& document)
        : PlotView(document, {"pair-distances", "Distances", ViewGroup::snapshot,
                              "How far apart the charges are, each pair at its nearest image. The paper's "
                              "estimates assume random charges."}),
          measured_(plot().addLine("These charges", Role::total)),
          random_(plot().addLine("Random charges, exact", Role::ewald)),
          cutoff_(plot().addGuide(plot().xAxis, Role::guide, "cutoff")), inset_(new ParticleCanvas) {
        setSlabCaveat("Distances are those of the periodic cell, with images along z too.");
        whenThemed(measured_, [this] { measured_->setPen(QPen(theme().ink(), 1.5 * theme().scale())); });
        plot().yAxis->setLabel("Probability density p(r/L)");
        inset_->setBare();
        inset_->setParent(&plot());
        connect(&plot(), &QCustomPlot::afterReplot, this, [this] {
            const QRect area = plot().axisRect()->rect();
            const int side = qRound(insetShare * std::min(area.width(), area.height()));
            inset_->setGeometry(area.right() - side + 1, area.top(), side, side);
        });
    }

    Figure figure() override {
        Figure whole = plot().figure();
        whole.paint = [this, paintPlot = whole.paint](QCPPainter& painter) {
            paintPlot(painter);
            painter.save();
            painter.translate(inset_->pos());
            inset_->figure().paint(painter);
            painter.restore();
        };
        return whole;
    }

private:
    static constexpr double insetShare = 0.6; ///< of the plot's width or height, at most

    struct Distances {
        PairDistribution pairs;
        NearestImage images;
        std::shared_ptr<const ParticleScene> scene;
    };

    void refresh() override {
        const auto measure = [bench = document().workbench()](const SystemSettings& system, const Job& job) {
            const auto configuration = bench->configuration(system, job);
            return Distances{measurePairDistribution(*configuration, job), NearestImage(configuration->cell),
                             std::make_shared<ParticleScene>(sceneOfCharges(configuration))};
        };
        distances_.follow(report().scenario.system, measure, [this] { draw(); });
    }

    void draw() {
        const auto& [pairs, images, scene] = *distances_;
        inset_->setScene(scene, 1, {});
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
        double top = 0; // the curves pass under the particles
        for (std::size_t bin = 0; bin < middles.size(); ++bin)
            top = std::max(top, 1.1 * std::max(pairs.measured[bin], pairs.random[bin]) /
                                    (middles[bin] > (1 - insetShare) * end ? 1 - insetShare : 1));
        drawWithin({0, end}, {0, top});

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
    ParticleCanvas* inset_;
    Computed<SystemSettings, Distances> distances_{document(), jobs()};
};

} // namespace

std::unique_ptr<View> createPairDistanceView(Document& document) {
    return std::make_unique<PairDistanceView>(document);
}

} // namespace p3m::gui
