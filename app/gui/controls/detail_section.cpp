#include "app/gui/controls/sections.h"

#include "app/gui/widgets/card.h"
#include "app/gui/widgets/text.h"

#include <QComboBox>
#include <QGridLayout>
#include <QLabel>
#include <QLineEdit>
#include <QToolButton>

namespace p3m::gui {
namespace {

QGridLayout* compactGrid(QWidget* owner) {
    auto* grid = new QGridLayout(owner);
    grid->setContentsMargins(0, 0, 0, 4);
    grid->setSpacing(4);
    return grid;
}

class DetailSection : public Section {
public:
    explicit DetailSection(Document& document) : Section(document, "Charges and cell", false) {
        addPresets();
        addChargeTable();
        seed_ = addField("seed", "Seed", "Another seed places the same charges anew.",
                         [](Scenario& scenario, const std::string& text) {
                             const auto seed = parseInteger(text);
                             if (!seed || *seed < 0)
                                 throw InputError("The seed must be a whole number from 0 on, not " +
                                                  inQuotes(text) + ".");
                             scenario.system.generator.seed = static_cast<std::uint64_t>(*seed);
                         });
        seeds_ = addField("seeds", "Seeds to average",
                          "Validate measures this many systems and averages them, which lowers the scatter.",
                          [](Scenario& scenario, const std::string& text) {
                              scenario.seeds = requireInteger(text, "The number of seeds");
                          });
        frames_ = addField("frames-averaged", "Frames to average",
                           "FIRST:LAST:STEP, such as 10:-1:2. Validate measures these frames and averages "
                           "them. Clear the field for the one frame shown.",
                           [](Scenario& scenario, const std::string& text) {
                               scenario.frames =
                                   text.empty() ? std::nullopt : std::optional(parseFrameRange(text));
                           });
        frames_->setPlaceholderText("this one");
        addAxes();
    }

private:
    static constexpr int paperChargeSets = 3;
    static constexpr std::size_t mostRows = 24;
    struct ChargeRow {
        QLineEdit* count;
        QLineEdit* valence;
        QToolButton* remove;
    };

    void addPresets() {
        QStringList presets;
        for (int preset = 1; preset <= paperChargeSets; ++preset) {
            const ChargeSums sums = sumsOf(paperCharges(preset));
            presets << QString("Set %1: %2 charges").arg(preset).arg(sums.charged);
        }
        presets_ = addChoice("charges", "Preset", "The paper's three sets of charges. Edit your own below.",
                             presets, [this](Scenario& scenario, std::size_t index) {
                                 holdMethod(scenario);
                                 scenario.system.sums.reset();
                                 scenario.system.charges = paperCharges(static_cast<int>(index) + 1);
                             });
        presets_->setPlaceholderText("Your own");
    }

    void displayPreset(const SystemSettings& system) {
        int preset = system.sums ? 0 : paperChargeSets;
        while (preset > 0 && system.charges != paperCharges(preset))
            --preset;
        presets_->setCurrentIndex(preset - 1);
        presets_->parentWidget()->setVisible(!system.snapshot);
    }

    void addChargeTable() {
        table_ = new QWidget;
        tableGrid_ = compactGrid(table_);
        tableGrid_->addWidget(noteLabel("Count"), 0, 0, Qt::AlignRight);
        tableGrid_->addWidget(noteLabel("Valence"), 0, 1, Qt::AlignRight);
        add_ = flatButton("add-charges", "+",
                          "Adds a kind of charge. It starts out as what makes the system neutral.");
        add_->setAccessibleName("Add a kind of charge");
        tableGrid_->addWidget(add_, 0, 2);
        connect(add_, &QToolButton::clicked, this, [this] {
            document().edit("charges", [this](Scenario& scenario) {
                const ChargeSums sums = sumsOf(scenario.system.charges);
                holdMethod(scenario);
                scenario.system.charges.push_back({10, sums.hasNetCharge() ? -sums.net / 10 : 0});
            });
        });
        addWidget(table_);
    }

    void addChargeRow() {
        const std::size_t index = chargeRows_.size();
        const auto groupOf = [this, index](Scenario& scenario) -> ChargeGroup& {
            if (index >= scenario.system.charges.size())
                throw InputError("This kind of charge has been removed.");
            holdMethod(scenario);
            return scenario.system.charges[index];
        };
        const QString number = QString::number(index + 1);
        const ChargeRow row{
            createField("count-" + number, "Count " + number, "How many particles carry this charge.",
                        [groupOf](Scenario& scenario, const std::string& text) {
                            groupOf(scenario).count = requireInteger(text, "The count");
                        }),
            createField("valence-" + number, "Valence " + number, "Their charge, in elementary charges.",
                        [groupOf](Scenario& scenario, const std::string& text) {
                            groupOf(scenario).charge = requireTypedReal(text, "The valence");
                        }),
            closeButton("remove-" + number, "Remove this kind of charge")};
        connect(row.remove, &QToolButton::clicked, this, [this, index] {
            document().edit("charges", [&](Scenario& scenario) {
                holdMethod(scenario);
                scenario.system.charges.erase(scenario.system.charges.begin() +
                                              static_cast<std::ptrdiff_t>(index));
            });
        });
        QWidget* previous = chargeRows_.empty() ? add_ : chargeRows_.back().remove;
        int column = 0;
        for (QWidget* cell : std::initializer_list<QWidget*>{row.count, row.valence, row.remove}) {
            tableGrid_->addWidget(cell, static_cast<int>(index) + 1, column++);
            setTabOrder(std::exchange(previous, cell), cell);
        }
        chargeRows_.push_back(row);
    }

    void addAxes() {
        auto* axes = new QWidget;
        QGridLayout* grid = compactGrid(axes);
        int row = 0;
        for (const char* heading : {"Edge", "Angle", "Mesh"})
            grid->addWidget(plainLabel(heading), ++row, 0);
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const QString letter(QChar('a' + static_cast<int>(axis)));
            const auto setShape = [this, axis](Vec3 CellShape::*part, const char* what) {
                return [this, axis, part, what](Scenario& scenario, const std::string& text) {
                    holdMethod(scenario);
                    CellShape shape = shapeOf(scenario);
                    (shape.*part)[axis] = requireTypedReal(text, what);
                    scenario.system.box = shape;
                };
            };
            edges_[axis] =
                createField("edge-" + letter, "Edge " + letter, "The length of this edge of the cell.",
                            setShape(&CellShape::edges, "The edge"));
            angles_[axis] = createField("angle-" + letter, "Angle " + letter,
                                        "The angle between the other two edges, in degrees.",
                                        setShape(&CellShape::angles, "The angle"));
            meshes_[axis] = createField("mesh-" + letter, "Mesh " + letter, "Mesh points along this edge.",
                                        [this, axis](Scenario& scenario, const std::string& text) {
                                            holdMethod(scenario);
                                            if (scenario.method.mesh)
                                                (*scenario.method.mesh)[axis] =
                                                    requireInteger(text, "The mesh");
                                        });
            const int column = static_cast<int>(axis) + 1;
            grid->addWidget(noteLabel(letter), 0, column, Qt::AlignHCenter);
            row = 0;
            for (QLineEdit* field : {edges_[axis], angles_[axis], meshes_[axis]})
                grid->addWidget(field, ++row, column);
        }
        addWidget(axes);
    }

    CellShape shapeOf(const Scenario& scenario) const {
        const auto report = document().estimate();
        return scenario.system.box.value_or(report ? report->system.ensemble.cell.shape() : CellShape{});
    }

    void display(const Scenario& scenario, const EstimateReport& report) override {
        const bool generated = !scenario.system.snapshot && !scenario.system.sums;
        const ChargeSet& charges = scenario.system.charges;
        displayPreset(scenario.system);
        table_->setVisible(generated && charges.size() <= mostRows);
        add_->setEnabled(charges.size() < mostRows);
        while (chargeRows_.size() < std::min(charges.size(), mostRows))
            addChargeRow();
        for (std::size_t index = 0; index < chargeRows_.size(); ++index) {
            const auto& [count, valence, remove] = chargeRows_[index];
            for (QWidget* cell : std::initializer_list<QWidget*>{count, valence, remove})
                cell->setVisible(index < charges.size());
            if (index < charges.size()) {
                displayText(*count, QString::number(charges[index].count));
                displayText(*valence,
                            (charges[index].charge > 0 ? "+" : "") + numberText(charges[index].charge, 8));
            }
        }
        seed_->parentWidget()->setVisible(generated);
        seeds_->parentWidget()->setVisible(generated);
        displayText(*seed_, QString::number(scenario.system.generator.seed));
        displayText(*seeds_, QString::number(scenario.seeds));
        const auto& frames = scenario.frames;
        frames_->parentWidget()->setVisible(scenario.system.snapshot && document().frameCount() != 1);
        displayText(*frames_, frames ? toQt(formatFrameRange(*frames)) : QString());
        const CellShape shape = shapeOf(scenario);
        for (std::size_t axis = 0; axis < 3; ++axis) {
            displayText(*edges_[axis], numberText(shape.edges[axis], 5));
            displayText(*angles_[axis], numberText(shape.angles[axis], 5));
            displayText(*meshes_[axis],
                        QString::number(scenario.method.mesh.value_or(report.method.mesh)[axis]));
        }
    }

    QComboBox* presets_;
    QWidget* table_;
    QGridLayout* tableGrid_;
    QToolButton* add_;
    std::vector<ChargeRow> chargeRows_;
    QLineEdit* seed_;
    QLineEdit* seeds_;
    QLineEdit* frames_;
    std::array<QLineEdit*, 3> edges_;
    std::array<QLineEdit*, 3> angles_;
    std::array<QLineEdit*, 3> meshes_;
};

} // namespace

Section* createDetailSection(Document& document) {
    return new DetailSection(document);
}

} // namespace p3m::gui
