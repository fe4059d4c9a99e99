#include "app/gui/views/error_band.h"
#include "app/gui/views/plot_view.h"
#include "app/gui/views/views.h"
#include "core/measure/mesh_response.h"

namespace p3m::gui {
namespace {

class SpectrumView : public PlotView {
public:
    explicit SpectrumView(Document& document)
        : PlotView(document,
                   {"spectrum", "Waves", ViewGroup::why,
                    "The mesh errs where a wave is still strong, and already mixed with its aliases: "
                    "shorter waves that look the same on the mesh."}),
          shares_(addBars("Error (peak = 1)", Quantity::reciprocal)),
          strength_(plot().addLine("Strength, exp(−k²/4α²)", Quantity::total)),
          aliased_(plot().addLine("Aliased part", Quantity::ewald)),
          nyquist_(plot().addGuide(plot().xAxis, Quantity::guide, "Nyquist limit π/h")) {
        plot().yAxis->setLabel("Fraction");
    }

private:
    void refresh() override {
        spectrum_.follow(ViewInputs::meshOf(report()), errorSpectrumOf, [this] { draw(); });
    }

    void draw() {
        const ErrorSpectrum& spectrum = *spectrum_;
        const ViewInputs& inputs = spectrum_.inputs();
        const double peak = spectrum.shares.empty() ? 0 : std::ranges::max(spectrum.shares);
        shares_->data()->clear();
        shares_->setWidth(0.85 * spectrum.binWidth);
        for (std::size_t bin = 0; peak > 0 && bin < spectrum.shares.size(); ++bin)
            shares_->addData((bin + 0.5) * spectrum.binWidth, spectrum.shares[bin] / peak);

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
        drawWithin({0, end}, {0, 1.2});
        if (spectrum.nyquist > plot().xAxis->range().upper) // not even a drag should take it out of sight
            plot().setHome({0, end}, {0, 1.2});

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
    Computed<ViewInputs, ErrorSpectrum> spectrum_{document(), jobs()};
};

} // namespace

std::unique_ptr<View> createSpectrumView(Document& document) {
    return std::make_unique<SpectrumView>(document);
}

} // namespace p3m::gui
