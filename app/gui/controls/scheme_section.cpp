#include "app/gui/controls/sections.h"

#include "app/gui/widgets/text.h"
#include "core/reports/export_report.h"

#include <QCheckBox>
#include <QComboBox>
#include <QStandardItemModel>

namespace p3m::gui {
namespace {

class SchemeSection : public Section {
public:
    explicit SchemeSection(Document& document) : Section(document, "Scheme and engine", false) {
        QStringList engines{"Any"};
        for (const Engine engine : allEngines)
            engines << toQt(titleOf(engine));
        engine_ =
            addChoice("engine", "Engine",
                      "Uses the scheme and influence function that this engine really has, and limits the "
                      "sliders and the tuner to what it accepts.",
                      engines, [&document](Scenario& scenario, std::size_t index) {
                          document.setEngineOf(scenario, index == 0 ? std::nullopt
                                                                    : std::optional(allEngines[index - 1]));
                      });
        scheme_ = addChoice(
            "scheme", "Scheme",
            "How the force follows from the mesh potential: by ik in Fourier space (three FFTs "
            "back), by finite differences, or by the gradient of the assignment function (one each).",
            {"Fourier (ik)", "Differences, order 2", "Differences, order 4", "Differences, order 6",
             "Analytic (ad)", "Smooth PME"},
            [](Scenario& scenario, std::size_t index) {
                scenario.method.scheme = allSchemes[index];
                if (scenario.method.order)
                    scenario.method.order = std::max(*scenario.method.order, lowestOrder(allSchemes[index]));
            });
        influence_ = addChoice(
            "influence", "Influence",
            "The influence function G multiplies the mesh charges in Fourier space. The optimal "
            "one makes up for the mesh as well as any can; the plain one does not try.",
            {"Optimal", "As in LAMMPS", "As in ESPResSo", "Plain, uncorrected"},
            [](Scenario& scenario, std::size_t index) { scenario.method.influence = allInfluences[index]; });
        interlaced_ = addSwitch(
            "interlaced", "Interlaced",
            "Averages two meshes, half a mesh spacing apart. It doubles the mesh work, and cancels the "
            "strongest aliases.",
            [](Scenario& scenario, bool on) { scenario.method.interlaced = on; });
        ewald_ = addSlider(
            "ewald", "Plain Ewald k cutoff",
            "Adds the error of an Ewald sum without a mesh, which takes all wave vectors up to this "
            "length. Clear the field for none.",
            [](Scenario& scenario, double cutoff) {
                scenario.ewaldWaveCutoff = cutoff == 0 ? std::nullopt : std::optional(cutoff);
            });
        takeText(*ewald_, [](Scenario& scenario, const std::string& text) {
            scenario.ewaldWaveCutoff = text.empty() || text == "none"
                                           ? std::nullopt
                                           : std::optional(requireTypedReal(text, "The k cutoff"));
        });
    }

private:
    void display(const Scenario& scenario, const EstimateReport& report) override {
        const auto engine = scenario.method.engine;
        const EngineLimits accepted = limitsOf(engine, report.system.ensemble.cell);
        engine_->setCurrentIndex(engine ? indexOfChoice(allEngines, *engine) + 1 : 0);
        scheme_->setCurrentIndex(
            indexOfChoice(allSchemes, scenario.method.scheme.value_or(report.method.scheme)));
        const auto* items = static_cast<QStandardItemModel*>(scheme_->model());
        for (const Scheme scheme : allSchemes)
            items->item(indexOfChoice(allSchemes, scheme))
                ->setEnabled(std::ranges::count(accepted.schemes, scheme) > 0);
        interlaced_->setChecked(scenario.method.interlaced);
        interlaced_->setEnabled(accepted.canInterlace || scenario.method.interlaced);
        influence_->setCurrentIndex(
            indexOfChoice(allInfluences, engine ? report.method.influence : scenario.method.influence));
        influence_->setItemText(0, report.method.scheme == Scheme::spme ? "B-spline moduli" : "Optimal");
        influence_->setEnabled(!engine);
        ewald_->setLinearRange(0, 16 * report.optimum.alpha);
        ewald_->setValue(scenario.ewaldWaveCutoff.value_or(0), scenario.ewaldWaveCutoff ? QString() : "none");
    }

    QComboBox* engine_;
    QComboBox* scheme_;
    QComboBox* influence_;
    QCheckBox* interlaced_;
    SliderField* ewald_;
};

} // namespace

Section* createSchemeSection(Document& document) {
    return new SchemeSection(document);
}

} // namespace p3m::gui
