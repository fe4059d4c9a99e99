#include "app/gui/views/base/plot_view.h"
#include "app/gui/views/base/views.h"
#include "core/teaching/coulomb_split.h"
#include "core/teaching/pair_error.h"

namespace p3m::gui {
namespace {

class PairErrorView : public PlotView {
public:
    explicit PairErrorView(Document& document)
        : PlotView(document,
                   {"pair-error", "One pair", ViewGroup::why,
                    "Two unit charges alone. The mesh errs most when they are close, and the cutoff "
                    "when they are just beyond it."}),
          mesh_(plot().addPoints("Mesh error, measured", Role::reciprocal)),
          dropped_(plot().addLine("Cutoff error", Role::real)),
          cutoff_(plot().addGuide(plot().xAxis, Role::guide, "cutoff")) {
        setSlabCaveat(paddedCellCaveat);
        plot().setLogarithmic(plot().yAxis);
    }

private:
    void refresh() override {
        const auto measure = [](const ViewInputs& inputs, const Job& job) {
            return measurePairErrors(inputs.ensemble.cell, inputs.method, inputs.alpha, job);
        };
        ViewInputs inputs = ViewInputs::periodicOf(report());
        inputs.ensemble.charges = {};
        errors_.follow(inputs, measure, [this] { draw(); });
    }

    void draw() {
        const ViewInputs& inputs = errors_.inputs();
        const double prefactor = inputs.ensemble.prefactor;
        const double cutoff = inputs.method.cutoff;
        std::vector<double> errors =
            valuesAt(errors_->errors, [&](double error) { return prefactor * error; });
        Plot::setSeries(mesh_, errors_->distances, errors);
        const auto worst = std::ranges::max_element(errors);
        const double worstDistance = errors_->distances[worst - errors.begin()];

        const double end = std::max(1.03 * errors_->distances.back(), 1.3 * cutoff);
        const std::vector<double> beyond = placesBetween(cutoff, end, 60);
        const std::vector<double> tail =
            valuesAt(beyond, [&](double r) { return prefactor * splitForce(r, inputs.alpha).shortRange; });
        Plot::setSeries(dropped_, beyond, tail);
        cutoff_->setValue(cutoff);

        QString text =
            QString("The mesh error peaks at %1 near r = %2, and the cutoff's at %3. Points are the "
                    "rms over directions and places.")
                .arg(numberText(*worst, 2), numberText(worstDistance, 2), numberText(tail.front(), 2));
        if (errors_->mesh != inputs.method.mesh)
            text += " They come from a smaller cell of the same spacing, with mesh " +
                    toQt(formatMeshSize(errors_->mesh)) + ".";
        setMessage(text);
        plot().xAxis->setLabel("Distance r (" + lengthUnitOf(report()) + ")");
        plot().yAxis->setLabel("Error (" + toQt(unitsOf(report().system.units).force) + ")");
        errors.push_back(std::max(tail.front(), 1e-3 * std::ranges::min(errors)));
        const QCPRange range = logRangeOf(errors, 16);
        drawWithin({0, end}, {range.lower / 3, range.upper * 2});
    }

    QCPGraph* mesh_;
    QCPGraph* dropped_;
    Guide* cutoff_;
    Computed<ViewInputs, PairErrors> errors_{document(), jobs()};
};

} // namespace

std::unique_ptr<View> createPairErrorView(Document& document) {
    return std::make_unique<PairErrorView>(document);
}

} // namespace p3m::gui
