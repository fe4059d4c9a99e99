#include "app/gui/views/base/error_band.h"
#include "app/gui/views/base/plot_view.h"
#include "app/gui/views/base/views.h"
#include "core/structure/structure_factor.h"

namespace p3m::gui {
namespace {

class StructureView : public PlotView {
public:
    explicit StructureView(Document& document)
        : PlotView(document,
                   {"structure-factor", "S(k)", ViewGroup::snapshot,
                    "The structure factor S(k) = |Σ q·exp(ik·r)|²/Q² is the strength of each wave in "
                    "the charges. The paper's estimates assume 1."}),
          random_(plot().addLine("Random charges", Role::ewald)),
          measured_(plot().addPoints("These charges", Role::total)),
          bars_(new QCPErrorBars(plot().xAxis, plot().yAxis)),
          band_(plot().addGuide(plot().xAxis, Role::reciprocal, "mesh error")) {
        setSlabCaveat("The waves are those of the periodic cell, without the slab's gap.");
        plot().setLogarithmic(plot().yAxis);
        plot().yAxis->setLabel("S(k)");
        bars_->setName({});
        bars_->setDataPlottable(measured_);
        bars_->setWhiskerWidth(0);
        bars_->setSymbolGap(0);
        whenThemed(bars_, [this] { bars_->setPen(QPen(theme().mutedInk(), theme().scale())); });
        plot().setTable([this] { return table(); });
        document.watch(bandJobs_, "Finding the band of the mesh error");
    }

private:
    using Request = std::pair<SystemSettings, double>;

    void refresh() override {
        const double largestWaveNumber =
            largestWaveNumberFor(report().system.ensemble.cell, report().method.order, report().chosen.alpha);
        const auto measure = [bench = document().workbench()](const Request& request, const Job& job) {
            return measureStructureFactor(*bench->configuration(request.first, job), request.second, 48, job);
        };
        structure_.follow({report().scenario.system, largestWaveNumber}, measure, [this] { draw(); });
        spectrum_.follow(ViewInputs::meshOf(report()), errorSpectrumOf, [this] { draw(); });
    }

    void draw() {
        if (!structure_ || !spectrum_)
            return;
        const std::vector<StructureShell>& shells = structure_->shells;
        std::vector<double> values = valuesAt(shells, &StructureShell::value);
        Plot::setSeries(measured_, valuesAt(shells, &StructureShell::waveNumber), values);
        bars_->data()->clear();
        for (const StructureShell& shell : shells) // a bar must end above 0 on this axis
            bars_->addData(std::min(shell.uncertainty, 0.9 * shell.value), shell.uncertainty);
        const double end = structure_.inputs().second;
        Plot::setSeries(random_, std::array{0.0, end}, std::array{1.0, 1.0});
        const ErrorBand band(*spectrum_);
        band_->setBand(band.low, band.high);
        plot().xAxis->setLabel(waveNumberLabel(report()));
        values.insert(values.end(), {0.5, 2.0});
        const QCPRange range = logRangeOf(values, 6);
        drawWithin({0, end}, {range.lower, 1.5 * range.upper});

        const double mean = structure_->meanBetween(band.low, band.high);
        QString text = "The band gives 80% of the estimated squared mesh error.";
        if (std::isfinite(mean))
            text += " There S averages " + numberText(mean, 2) +
                    ". Clusters can err far more than that suggests.";
        setMessage(text + (structure_->sampled ? " Short waves are sampled." : ""));
    }

    DataTable table() const {
        DataTable numbers{{plot().xAxis->label(), "S(k)", "standard error", "waves"}, {}};
        if (structure_)
            for (const StructureShell& shell : structure_->shells)
                numbers.rows.push_back({shell.waveNumber, shell.value, shell.uncertainty, 1.0 * shell.waves});
        return numbers;
    }

    QCPGraph* random_;
    QCPGraph* measured_;
    QCPErrorBars* bars_;
    Guide* band_;
    Computed<Request, StructureFactor> structure_{document(), jobs()};
    JobRunner bandJobs_{std::chrono::milliseconds(150)};
    Computed<ViewInputs, ErrorSpectrum> spectrum_{document(), bandJobs_};
};

} // namespace

std::unique_ptr<View> createStructureView(Document& document) {
    return std::make_unique<StructureView>(document);
}

} // namespace p3m::gui
