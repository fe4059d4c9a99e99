#include "app/gui/controls/sections.h"

#include "app/gui/controls/lock_button.h"
#include "app/gui/widgets/card.h"
#include "app/gui/widgets/text.h"
#include "core/workbench/scenario_edits.h"

#include <QCheckBox>
#include <QComboBox>
#include <QLineEdit>
#include <QToolButton>

namespace p3m::gui {
namespace {

QStringList unitTitles() {
    QStringList titles;
    for (const UnitSystem system : allUnitSystems) {
        const Units& units = unitsOf(system);
        titles << toQt(units.name);
        if (system != UnitSystem::reduced)
            titles.back() += QString(": %1, %2").arg(toQt(units.length), toQt(units.energy));
    }
    return titles;
}

class BoundarySection : public Section {
public:
    explicit BoundarySection(Document& document) : Section(document, "Boundary and units", false) {
        slab_ = addSwitch("slab", "Slab: periodic in x and y only",
                          "The mesh then spans the cell and a gap above it, and the dipole term is added. "
                          "The run of a slab is always one.",
                          [this](Scenario& scenario, bool on) {
                              scenario = on ? asSlab(scenario, system(), {}) : asPeriodic(scenario, system());
                          });
        addFactor();
        elc_ = addField("elc", "ELC up to k",
                        "The layer correction takes away what the images do, up to this wave number, so that "
                        "a narrow gap will do. Clear the field for none.",
                        [](Scenario& scenario, const std::string& text) {
                            scenario.method.elcWaveNumber =
                                text.empty() ? std::nullopt
                                             : std::optional(requireTypedReal(text, "The ELC wave number"));
                        });
        elc_->setPlaceholderText("none");
        epsilon_ =
            addField("epsilon", "Surrounding ε′",
                     "The permittivity around the periodic images, for the dipole term: 1 for a vacuum. "
                     "Clear the field for a metal, which has no such term.",
                     [](Scenario& scenario, const std::string& text) {
                         scenario.system.epsilon =
                             text.empty() ? std::nullopt : std::optional(requireTypedReal(text, "ε′"));
                     });
        epsilon_->setPlaceholderText("metallic");
        addUnits();
    }

private:
    const SystemSummary& system() const { return document().estimate()->system; }

    void addFactor() {
        factor_ = addSlider(
            "slab-factor", "Slab factor",
            "The mesh spans this many cell heights, and keeps its spacing. The wider the "
            "slab, the more it needs. At 1 the vacuum is in the cell already.",
            [this](Scenario& scenario, double factor) { scenario = asSlab(scenario, system(), factor); });
        takeText(*factor_, [this](Scenario& scenario, const std::string& text) {
            const bool isAutomatic = text.empty() || text == "auto";
            scenario =
                asSlab(scenario, system(),
                       isAutomatic ? std::nullopt : std::optional(requireTypedReal(text, "The slab factor")));
            scenario.locks.slab = !isAutomatic;
        });
        automatic_ = flatButton("auto-slab", "auto", "Keeps a gap that suits the slab's width.");
        automatic_->setCheckable(true);
        factor_->addAccessory(automatic_);
        connect(automatic_, &QToolButton::clicked, this, [this](bool follows) {
            document().edit("slab factor", [&](Scenario& scenario) {
                scenario =
                    asSlab(scenario, system(), follows ? std::nullopt : std::optional(factor_->value()));
            });
        });
        connect(addLockButton(document(), *factor_, &Locks::slab), &QToolButton::clicked, this,
                [this](bool locked) {
                    document().edit("lock", [&](Scenario& scenario) {
                        scenario.method.slabFactor = factor_->value();
                        scenario.locks.slab = locked;
                    });
                });
    }

    void addUnits() {
        prefactor_ = addField(
            "prefactor", "Coulomb prefactor",
            "Forces are C·q·q/r². In reduced units C is the Bjerrum length times kT. Errors scale "
            "with it, and the best α does not. Clear the field for that of the units.",
            [](Scenario& scenario, const std::string& text) {
                scenario.system.prefactor =
                    text.empty() ? std::nullopt : std::optional(requireTypedReal(text, "The prefactor"));
            });
        units_ = addChoice("units", "Units", "Names the units and sets the prefactor. It converts no length.",
                           unitTitles(), [](Scenario& scenario, std::size_t index) {
                               scenario.system.units = allUnitSystems[index];
                               scenario.system.prefactor.reset();
                           });
        // A file in reduced units cannot say what its prefactor is.
        connect(&document(), &Document::opened, this, [this] {
            const SystemSettings& system = document().scenario().system;
            if (system.snapshot && !system.prefactor &&
                document().estimate()->system.units == UnitSystem::reduced)
                setOpen(true);
        });
    }

    void display(const Scenario& scenario, const EstimateReport& report) override {
        units_->setCurrentIndex(
            indexOfChoice(allUnitSystems, scenario.system.units.value_or(report.system.units)));
        displayText(*prefactor_,
                    numberText(scenario.system.prefactor.value_or(report.system.ensemble.prefactor), 8));
        displayBoundary(scenario, report);
    }

    void displayBoundary(const Scenario& scenario, const EstimateReport& report) {
        const auto run = report.system.run();
        const bool isSlabRun = run && run->slab;
        const bool isSlab = isSlabRun || scenario.system.periodicity == Periodicity::xy;
        if (!std::exchange(wasSlab_, isSlab) && isSlab) // whoever opens a slab should see its gap
            setOpen(true);
        slab_->setChecked(isSlab);
        slab_->setEnabled(!isSlabRun);
        factor_->setVisible(isSlab);
        elc_->parentWidget()->setVisible(isSlab);
        epsilon_->parentWidget()->setVisible(!isSlab);

        const double factor = scenario.method.slabFactor.value_or(report.method.slab.value_or(Slab{}).factor);
        factor_->setLogarithmicRange(1, std::max(20.0, factor));
        factor_->setValue(factor);
        automatic_->setChecked(!scenario.method.slabFactor);
        const auto textOf = [](const std::optional<double>& value) {
            return value ? numberText(*value, 6) : QString();
        };
        displayText(*elc_, textOf(scenario.method.elcWaveNumber));
        displayText(*epsilon_, textOf(scenario.system.epsilon));
    }

    QCheckBox* slab_;
    SliderField* factor_;
    QToolButton* automatic_;
    QLineEdit* elc_;
    QLineEdit* epsilon_;
    QLineEdit* prefactor_;
    QComboBox* units_;
    bool wasSlab_ = false;
};

} // namespace

Section* createBoundarySection(Document& document) {
    return new BoundarySection(document);
}

} // namespace p3m::gui
