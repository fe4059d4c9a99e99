#include "app/gui/views/base/plot_view.h"
#include "app/gui/views/base/views.h"
#include "core/teaching/mesh_response.h"
#include "core/teaching/mesh_wave.h"

#include <QCheckBox>

namespace p3m::gui {
namespace {

class InfluenceView : public PlotView {
public:
    explicit InfluenceView(Document& document)
        : PlotView(document, {"influence-function", "Influence", ViewGroup::why,
                              "The mesh multiplies each wave by G(k), and blurs it twice. What arrives "
                              "should be φ, as in the exact sum."}),
          optimal_(plot().addLine("Optimal", Role::total)), plain_(plot().addLine("Plain, φ", Role::ewald)),
          inUse_(plot().addLine("In use", Role::guide)),
          arriving_(plot().addLine("What arrives", Role::marker)),
          nyquist_(plot().addGuide(plot().xAxis, Role::guide, "Nyquist limit")),
          overPlain_(addSwitch("influence-over-plain", "Divide by the plain one",
                               "φ = 4π·exp(−k²/4α²)/k² falls by many decades, and G with it. Their ratio "
                               "shows how they differ. Both are drawn along one axis.")) {
        setSlabCaveat(spreadOutCaveat);
        setAboutForce();
        overPlain_->setChecked(true);
        plot().setLogarithmic(plot().yAxis);
        setShown(inUse_, false);
        arriving_->setChannelFillGraph(plain_);
        shadeUnder(arriving_, Role::marker);
        whenThemed(this, [this] { invalidate(); });
    }

private:
    void refresh() override {
        const auto compare = [](const ViewInputs& inputs, const Job& job) {
            return compareInfluences(inputs.ensemble, inputs.method, inputs.alpha, job);
        };
        comparison_.follow(ViewInputs::meshOf(report()), compare, [this] { draw(); });
    }

    /// Fades the influence functions that the method does not use, and returns the one that it does.
    const InfluenceProfile& markInUse() {
        const InfluenceComparison& found = *comparison_;
        const bool usesOther = !found.inUse.values.empty();
        const bool usesPlain = !usesOther && comparison_.inputs().method.influence == Influence::plain;
        const auto mark = [](QCPGraph* graph, const QString& name, Role role, bool used) {
            QPen pen = theme().pen(role);
            pen.setColor(withOpacity(pen.color(), used ? 1 : 0.45));
            graph->setPen(pen);
            graph->setName(used ? name + " (in use)" : name);
        };
        mark(optimal_, "Optimal", Role::total, !usesOther && !usesPlain);
        mark(plain_, "Plain, φ", Role::ewald, usesPlain);
        return usesOther ? found.inUse : usesPlain ? found.plain : found.optimal;
    }

    void draw() {
        const InfluenceComparison& found = *comparison_;
        const bool divided = overPlain_->isChecked();
        std::vector<double> drawn;
        const auto drawProfile = [&](QCPGraph* graph, std::vector<double> values) {
            for (std::size_t index = 0; divided && index < values.size(); ++index)
                values[index] /= found.plain.values[index] > 1e-280 ? found.plain.values[index] : qQNaN();
            Plot::setSeries(graph, found.waveNumbers, values);
            // A coarse mesh has so few waves that a line alone would show nothing.
            graph->setScatterStyle(values.size() < 8 ? QCPScatterStyle::ssDisc : QCPScatterStyle::ssNone);
            drawn.insert(drawn.end(), values.begin(), values.end());
        };
        drawProfile(optimal_, found.optimal.values);
        drawProfile(plain_, found.plain.values);
        drawProfile(inUse_, found.inUse.values);
        const InfluenceProfile& used = markInUse();
        const ViewInputs& inputs = comparison_.inputs();
        const MeshLine line(inputs.ensemble.cell, inputs.method.mesh);
        std::vector<double> arriving = used.values;
        for (std::size_t index = 0; index < arriving.size(); ++index)
            arriving[index] *= squared(line.keptBySpreading(inputs.method.order, found.waveNumbers[index]));
        drawProfile(arriving_, arriving);
        setShown(inUse_, !found.inUse.values.empty());
        nyquist_->setValue(found.nyquist);
        plot().xAxis->setLabel(waveNumberLabel(report()));
        plot().yAxis->setLabel(divided ? "G / φ" : "G (" + lengthUnitOf(report()) + "²)");
        if (divided) // room for the blur itself, so that the axis stays as the choice of G changes
            drawn.push_back(squared(line.keptBySpreading(inputs.method.order, found.nyquist)));
        drawWithin({0, 1.05 * found.nyquist}, logRangeOf(drawn, 24));

        const auto errorOf = [this](const InfluenceProfile& profile) {
            return numberText(profile.meshError / report().divisor(), 2);
        };
        QString text = "Mesh error: " + errorOf(found.optimal) + " with the optimal G, ";
        if (inUse_->visible())
            text += errorOf(found.inUse) + " with the one in use, ";
        text += "and " + errorOf(found.plain) + " with the plain one";
        if (found.optimal.meshError > 0 && found.plain.meshError > 1.1 * found.optimal.meshError)
            text += ", " + factorText(found.plain.meshError / found.optimal.meshError) + " times the optimum";
        setMessage(text + ".");
    }

    QCPGraph* optimal_;
    QCPGraph* plain_;
    QCPGraph* inUse_;
    QCPGraph* arriving_;
    Guide* nyquist_;
    QCheckBox* overPlain_;
    Computed<ViewInputs, InfluenceComparison> comparison_{document(), jobs()};
};

} // namespace

std::unique_ptr<View> createInfluenceView(Document& document) {
    return std::make_unique<InfluenceView>(document);
}

} // namespace p3m::gui
