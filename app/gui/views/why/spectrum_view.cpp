#include "app/gui/views/base/error_band.h"
#include "app/gui/views/base/plot_view.h"
#include "app/gui/views/base/views.h"
#include "core/teaching/mesh_response.h"

namespace p3m::gui {
namespace {

class SpectrumView : public PlotView {
public:
    explicit SpectrumView(Document& document)
        : PlotView(document,
                   {"spectrum", "Waves", ViewGroup::why,
                    "The mesh errs where a wave is still strong, and already mixed with its aliases: "
                    "shorter waves that look the same on the mesh."}),
          shares_(addBars("Error, over the force", Role::reciprocal)),
          strength_(plot().addLine("Strength, exp(−k²/4α²)", Role::total)),
          aliased_(plot().addLine("Aliased part", Role::ewald)),
          nyquist_(plot().addGuide(plot().xAxis, Role::guide, "Nyquist limit π/h")) {
        setSlabCaveat(spreadOutCaveat);
        plot().setLogarithmic(plot().yAxis);
        plot().yAxis->setLabel("Fraction");
    }

private:
    struct Errors {
        ErrorSpectrum spectrum;
        double total = 0;
    };

    void refresh() override {
        const auto compute = [](const ViewInputs& inputs, const Job& job) {
            return Errors{errorSpectrumOf(inputs, job),
                          FullEstimate(inputs.ensemble, inputs.method).at(inputs.alpha, job)};
        };
        errors_.follow(ViewInputs::meshOf(report()), compute, [this] { draw(); });
    }

    void draw() {
        const ErrorSpectrum& spectrum = errors_->spectrum;
        const ViewInputs& inputs = errors_.inputs();
        const std::vector<double> bands = valuesAt(spectrum.shares, [&](double share) {
            return std::sqrt(share) * errors_->total / inputs.ensemble.neighbourForce();
        });
        const double peak = bands.empty() ? 0 : std::ranges::max(bands);
        // The axis keeps its decades for as long as it can, so that the bars fall with the error.
        const QCPRange fractions(peak > 1e-6 ? 1e-7 : peak > 1e-11 ? 1e-12 : 1e-18, std::max(10.0, 2 * peak));
        shares_->data()->clear();
        shares_->setWidth(0.85 * spectrum.binWidth);
        shares_->setBaseValue(1e-20);
        for (std::size_t bin = 0; bin < bands.size(); ++bin)
            if (bands[bin] > shares_->baseValue())
                shares_->addData((bin + 0.5) * spectrum.binWidth, bands[bin]);

        const double end = std::max(1.1 * spectrum.nyquist, peak > 0 ? spectrum.quantile(0.995) : 0);
        const std::vector<double> all = placesBetween(0, std::max(end, plot().xAxis->range().upper));
        Plot::setSeries(strength_, all,
                        valuesAt(all, [&](double k) { return longRangeShare(k, inputs.alpha); }));
        const std::vector<double> held = placesBetween(0, spectrum.nyquist);
        Plot::setSeries(aliased_, held, valuesAt(held, [&](double k) {
                            return aliasedShare(inputs.method.order, k / spectrum.nyquist);
                        }));
        nyquist_->setValue(spectrum.nyquist);
        plot().xAxis->setLabel(waveNumberLabel(report()));
        drawWithin({0, end}, fractions);
        if (spectrum.nyquist > plot().xAxis->range().upper) // not even a drag should take it out of sight
            plot().setHome({0, end}, fractions);

        if (peak == 0) {
            setMessage("At this α the mesh has nothing to do, and makes no error.");
            return;
        }
        const ErrorBand band(spectrum);
        setMessage(QString("80% of the squared mesh error comes from k = %1 to %2. Only slanting waves reach "
                           "beyond the Nyquist limit, %3.")
                       .arg(numberText(band.low, 2), numberText(band.high, 2), numberText(spectrum.nyquist)));
    }

    QCPBars* shares_;
    QCPGraph* strength_;
    QCPGraph* aliased_;
    Guide* nyquist_;
    Computed<ViewInputs, Errors> errors_{document(), jobs()};
};

} // namespace

std::unique_ptr<View> createSpectrumView(Document& document) {
    return std::make_unique<SpectrumView>(document);
}

} // namespace p3m::gui
