#include "app/gui/views/base/error_band.h"
#include "app/gui/views/base/plot_view.h"
#include "app/gui/views/base/views.h"
#include "app/gui/views/snapshot/particle_canvas.h"
#include "core/structure/nearest_image.h"
#include "core/structure/pair_distribution.h"
#include "core/structure/structure_factor.h"

#include <QBoxLayout>

namespace p3m::gui {
namespace {

/// One comparison of these charges with random ones.
struct Comparison {
    Comparison(Plot& owner, const QString& name, const QString& label, const QString& help)
        : plot(&owner), own(owner.addLine("These charges", Role::snapshot)),
          random(owner.addLine("Random charges", Role::guide)) {
        describeControl(owner, name, label, help);
        owner.yAxis->setLabel(label);
        owner.setMinimumHeight(110);
        whenThemed(own, [line = own, &owner] {
            line->setPen(QPen(theme().colour(Role::snapshot), 1.6 * theme().scale()));
            owner.axisRect()->setMinimumMargins({theme().scaled(66), 6, 10, 0}); // so that the plots line up
        });
    }

    Plot* plot;
    QCPGraph* own;
    QCPGraph* random;
};

/// How the charges differ from the random ones of the paper's estimates: by distance, by sign and by wave.
class StructureView : public PlotView {
public:
    explicit StructureView(Document& document)
        : PlotView(document,
                   {"pair-distances",
                    "Structure",
                    ViewGroup::snapshot,
                    "How these charges differ from the random ones that the paper's estimates assume.",
                    true,
                    {"structure-factor"}}),
          distances_(plot(), "structure-distances", "Pairs, p(r/L)",
                     "How far apart the charges are, whatever their signs, each pair at its nearest image."),
          signs_(*new Plot("Charge correlation"), "structure-signs", "Signs, ⟨qq⟩/⟨q²⟩",
                 "The mean product of two charges at each distance. Below 0, opposite charges screen each "
                 "other, which lowers the error."),
          waves_(*new Plot("Structure factor"), "structure-waves", "Waves, S(k)",
                 "The structure factor |Σ q·exp(ik·r)|²/Σq²: the strength of each wave in the charges. The "
                 "band gives 80% of the estimated squared mesh error."),
          cutoff_(plot().addGuide(plot().xAxis, Role::guide, "cutoff")),
          band_(waves_.plot->addGuide(waves_.plot->xAxis, Role::reciprocal, "mesh error")),
          bars_(new QCPErrorBars(waves_.plot->xAxis, waves_.plot->yAxis)), inset_(new ParticleCanvas) {
        setSlabCaveat("Distances and waves are those of the periodic cell, without the slab's gap.");
        // One legend serves all three, above the first.
        plot().plotLayout()->take(plot().legend);
        plot().plotLayout()->simplify();
        plot().plotLayout()->insertRow(0);
        plot().plotLayout()->addElement(0, 0, plot().legend);
        plot().plotLayout()->setRowStretchFactor(0, 1e-3);
        body()->setSpacing(0);
        body()->setStretchFactor(&plot(), 6);
        for (Plot* lower : {signs_.plot, waves_.plot}) {
            lower->legend->setVisible(false);
            body()->addWidget(lower, 5);
            connect(&document, &Document::opened, lower, &Plot::goHome);
        }
        waves_.plot->setLogarithmic(waves_.plot->yAxis);
        waves_.plot->setTable([this] { return waveTable(); });
        bars_->setName({});
        bars_->setDataPlottable(waves_.own);
        bars_->setWhiskerWidth(0);
        bars_->setSymbolGap(0);
        whenThemed(bars_,
                   [this] { bars_->setPen(QPen(withOpacity(theme().mutedInk(), 0.6), theme().scale())); });
        inset_->setBare();
        inset_->setParent(&plot());
        inset_->hide();
        connect(&plot(), &QCustomPlot::afterReplot, this, [this] {
            const QRect area = plot().axisRect()->rect();
            const int side = qRound(insetShare * std::min(area.width(), area.height()));
            inset_->setGeometry(area.right() - side + 1, area.top(), side, side);
            if (pairs_ && inset_->isHidden() == hasRoomForInset())
                invalidate();
        });
        document.watch(waveJobs_, "Finding the structure factor");
        document.watch(bandJobs_, "Finding the band of the mesh error");
    }

    Figure figure() override {
        std::vector parts{plot().figure()};
        if (!inset_->isHidden())
            parts.front().paint = [this, paintPlot = parts.front().paint](QCPPainter& painter) {
                paintPlot(painter);
                painter.translate(inset_->pos());
                inset_->figure().paint(painter);
            };
        for (Plot* lower : {signs_.plot, waves_.plot})
            if (!lower->isHidden())
                parts.push_back(lower->figure());
        return stackedFigure(info().title, parts);
    }

private:
    static constexpr double insetShare = 0.6; ///< of the plot's width or height, at most
    using WaveRequest = std::pair<SystemSettings, double>;

    struct Pairs {
        PairDistribution pairs;
        NearestImage images;
        std::shared_ptr<const ParticleScene> scene;
    };

    bool hasRoomForInset() const { return plot().height() >= theme().scaled(380); }

    void hideEvent(QHideEvent* event) override {
        waveJobs_.cancel();
        PlotView::hideEvent(event);
    }

    void refresh() override {
        const auto bench = document().workbench();
        const auto countPairs = [bench](const SystemSettings& system, const Job& job) {
            const auto configuration = bench->configuration(system, job);
            return Pairs{measurePairDistribution(*configuration, job), NearestImage(configuration->cell),
                         std::make_shared<ParticleScene>(sceneOfCharges(configuration))};
        };
        pairs_.follow(report().scenario.system, countPairs, [this] {
            drawPairs();
            followWaves();
        });
    }

    /// Only for a system whose pairs could be counted, so that a failure is told once.
    void followWaves() {
        const auto measure = [bench = document().workbench()](const WaveRequest& request, const Job& job) {
            return measureStructureFactor(*bench->configuration(request.first, job), request.second, 48, job);
        };
        const double largest =
            largestWaveNumberFor(report().system.ensemble.cell, report().method.order, report().chosen.alpha);
        structure_.follow({pairs_.inputs(), largest}, measure, [this] { drawWaves(); });
        spectrum_.follow(ViewInputs::meshOf(report()), errorSpectrumOf, [this] { drawWaves(); });
    }

    void drawPairs() {
        const auto& [pairs, images, scene] = *pairs_;
        inset_->setScene(scene, 1, {});
        inset_->setVisible(hasRoomForInset());
        const double end = pairs.binWidth * pairs.measured.size();
        const std::vector<double> middles = placesBetween(pairs.middleOf(0), end - pairs.middleOf(0),
                                                          static_cast<int>(pairs.measured.size()) - 1);
        Plot::setSeries(distances_.own, middles, pairs.measured);
        Plot::setSeries(distances_.random, middles, pairs.random);
        Plot::setSeries(signs_.own, middles, pairs.correlation);
        Plot::setSeries(signs_.random, std::array{0.0, end}, std::array{0.0, 0.0});
        const double cutoff = report().method.cutoff;
        cutoff_->setValue(cutoff / pairs.length);
        const Vec3 edges = images.cell().shape().edges;
        const bool cubic = images.cell().isOrthorhombic() && edges.x == edges.y && edges.x == edges.z;
        const QString label = QString("Distance r/L, with L = %1 (%2)")
                                  .arg(numberText(pairs.length, 4), cubic ? "the box" : "∛volume");
        plot().xAxis->setLabel(signs_.plot->isHidden() ? label : QString());
        signs_.plot->xAxis->setLabel(label);
        double top = 0; // the curves pass under the particles
        double strongest = 1;
        for (std::size_t bin = 0; bin < middles.size(); ++bin) {
            const bool isUnder = hasRoomForInset() && middles[bin] > (1 - insetShare) * end;
            top = std::max(top, 1.1 * std::max(pairs.measured[bin], pairs.random[bin]) /
                                    (isUnder ? 1 - insetShare : 1));
            strongest = std::fmax(strongest, std::abs(pairs.correlation[bin]));
        }
        drawWithin({0, end}, {0, top});
        signs_.plot->setHome({0, end}, {-1.1 * strongest, 1.1 * strongest});
        signs_.plot->redraw();
        setMessage(pairs.pairs == 0
                       ? "One charge has no pair."
                       : QString("%1 of the pairs lie within the cutoff, against %2 for random charges.%3")
                             .arg(percentText(pairs.measuredShareWithin(cutoff)),
                                  percentText(images.randomShareWithin(cutoff)),
                                  pairs.sampled ? " A random 4 million pairs were counted." : ""));
    }

    void drawWaves() {
        if (!structure_ || !spectrum_)
            return;
        const std::vector<StructureShell>& shells = structure_->shells;
        std::vector<double> values = valuesAt(shells, &StructureShell::value);
        Plot::setSeries(waves_.own, valuesAt(shells, &StructureShell::waveNumber), values);
        bars_->data()->clear();
        for (const StructureShell& shell : shells) // a bar must end above 0 on this axis
            bars_->addData(std::min(shell.uncertainty, 0.9 * shell.value), shell.uncertainty);
        const double end = structure_.inputs().second;
        Plot::setSeries(waves_.random, std::array{0.0, end}, std::array{1.0, 1.0});
        const ErrorBand band(*spectrum_);
        band_->setBand(band.low, band.high);
        waves_.plot->xAxis->setLabel(waveNumberLabel(report()) + (structure_->sampled ? ", sampled" : ""));
        values.insert(values.end(), {0.5, 2.0});
        const QCPRange range = logRangeOf(values, 6);
        if (!document().adjusting())
            waves_.plot->setHome({0, end}, {range.lower, 1.5 * range.upper});
        waves_.plot->redraw();
    }

    DataTable waveTable() const {
        DataTable numbers{{waves_.plot->xAxis->label(), "S(k)", "standard error", "waves"}, {}};
        if (structure_)
            for (const StructureShell& shell : structure_->shells)
                numbers.rows.push_back({shell.waveNumber, shell.value, shell.uncertainty, 1.0 * shell.waves});
        return numbers;
    }

    Comparison distances_;
    Comparison signs_;
    Comparison waves_;
    Guide* cutoff_;
    Guide* band_;
    QCPErrorBars* bars_;
    ParticleCanvas* inset_;
    Computed<SystemSettings, Pairs> pairs_{document(), jobs()};
    JobRunner waveJobs_{std::chrono::milliseconds(150)};
    Computed<WaveRequest, StructureFactor> structure_{document(), waveJobs_};
    JobRunner bandJobs_{std::chrono::milliseconds(150)};
    Computed<ViewInputs, ErrorSpectrum> spectrum_{document(), bandJobs_};
};

} // namespace

std::unique_ptr<View> createStructureView(Document& document) {
    return std::make_unique<StructureView>(document);
}

} // namespace p3m::gui
