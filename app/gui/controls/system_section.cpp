#include "app/gui/controls/sections.h"

#include "app/gui/widgets/text.h"

#include <QCheckBox>
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QSlider>

namespace p3m::gui {
namespace {

/// "Cell 10 × 12 × 30 nm", and the angles unless all are right.
QString cellText(const EstimateReport& report) {
    const Cell& cell = report.system.ensemble.cell;
    QStringList edges;
    QStringList angles;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        edges << numberText(cell.edge(axis), 4);
        angles << numberText(cell.shape().angles[axis], 4) + "°";
    }
    const QString text = ("Cell " + edges.join(" × ") + ' ' + sliderLengthUnit(report)).trimmed();
    return cell.isOrthorhombic() ? text : text + "\nAngles " + angles.join(", ");
}

class SystemSection : public Section {
public:
    SystemSection(Document& document, const std::function<void()>& chooseFile)
        : Section(document, "System", true) {
        addSize();
        addArrangement(chooseFile);
        shuffle_ = addSwitch("shuffle", "Shuffle the charges",
                             "Deals the charges out anew over the same positions. What that takes away was "
                             "screening, and what stays is clustering.",
                             [](Scenario& scenario, bool on) { scenario.system.shuffle = on; });
        shuffle_->hide();
        addGeneratorSliders();
        frame_ =
            addSlider("frame", "Frame", "The frame of the trajectory, counted from 0. Type -1 for the last.",
                      [this](Scenario& scenario, double frame) {
                          holdMethod(scenario);
                          scenario.frames.reset();
                          if (scenario.system.snapshot)
                              scenario.system.snapshot->frame = static_cast<std::int64_t>(frame);
                      });

        summary_ = noteLabel();
        describeControl(*summary_, "summary", {}, "What was understood of the file.");
        addWidget(summary_);
    }

private:
    void addArrangement(const std::function<void()>& chooseFile) {
        arrangement_ = addChoice("arrangement", "Positions",
                                 "Where the charges sit. The paper's estimates assume random places. For any "
                                 "others, the plot gains a curve for this snapshot.",
                                 {"Random, the paper's", "Random", "Crystal", "Dipoles", "Clusters", "Slab",
                                  "Polyelectrolyte", "From a file…"},
                                 [this, chooseFile](Scenario& scenario, std::size_t index) {
                                     if (index == allArrangements.size()) {
                                         QTimer::singleShot(0, this, chooseFile);
                                         return;
                                     }
                                     if (scenario.system.snapshot)
                                         leaveSnapshot(scenario);
                                     scenario.system.sums.reset();
                                     scenario.system.arrangement = allArrangements[index];
                                 });
    }

    static void leaveSnapshot(Scenario& scenario) {
        scenario = {.method = scenario.method,
                    .relative = scenario.relative,
                    .pins = scenario.pins,
                    .quantity = scenario.quantity};
        scenario.method.slabFactor.reset();
        scenario.method.elcWaveNumber.reset();
        scenario.method.mesh.reset();
        scenario.method.cutoff.reset();
    }

    void addGeneratorSliders() {
        disorder_ =
            addSlider("disorder", "Disorder",
                      "At 0 the crystal is perfect. At 1 a charge strays up to one lattice spacing.",
                      [](Scenario& scenario, double value) { scenario.system.generator.disorder = value; });
        collapse_ =
            addSlider("collapse", "Collapse",
                      "At 0 the chains are open and their counterions free. At 1 they are dense globules.",
                      [](Scenario& scenario, double value) { scenario.system.generator.collapse = value; });
        disorder_->setLinearRange(0, 1);
        collapse_->setLinearRange(0, 1);
    }

    void addSize() {
        size_ = addSlider("size", "Charges", "How many charges the box holds. Their proportions stay.",
                          [this](Scenario& scenario, double count) { resizeCharges(scenario, count); });
        // A count has no decimal comma: "1,000" must not become 1.
        takeText(*size_, [this](Scenario& scenario, const std::string& text) {
            resizeCharges(scenario, requireReal(text, "The number of particles"));
        });
    }

    void resizeCharges(Scenario& scenario, double count) {
        if (!(count >= 1 && count < 1e18 && count == std::floor(count)))
            throw InputError("The number of particles must be a whole number of at least 1.");
        holdMethod(scenario);
        if (scenario.system.charges != lastResized_)
            proportions_ = scenario.system.charges;
        scenario.system.charges = lastResized_ = resized(proportions_, static_cast<std::int64_t>(count));
    }

    void display(const Scenario& scenario, const EstimateReport& report) override {
        const SystemSettings& system = scenario.system;
        const bool generated = !system.snapshot;
        const Arrangement arrangement = arrangementOf(system);
        arrangement_->setCurrentIndex(generated ? indexOfChoice(allArrangements, arrangement)
                                                : arrangement_->count() - 1);
        shuffle_->setVisible(hasStructure(system) || system.shuffle);
        shuffle_->setChecked(system.shuffle);
        disorder_->setVisible(generated && arrangement == Arrangement::crystal);
        disorder_->setValue(system.generator.disorder);
        collapse_->setVisible(generated && arrangement == Arrangement::polyelectrolyte);
        collapse_->setValue(system.generator.collapse);

        const std::int64_t particles = particleCount(system.charges);
        size_->setVisible(generated && !system.sums);
        size_->setLogarithmicRange(10, 1e6);
        size_->setValue(static_cast<double>(particles), QString::number(particles));

        displayFrame(system);
        summary_->setText(summaryOf(report));
        summary_->setVisible(!summary_->text().isEmpty());
    }

    void displayFrame(const SystemSettings& system) {
        const auto count = document().frameCount();
        frame_->setVisible(system.snapshot && count != 1);
        if (!system.snapshot)
            return;
        const auto frames = static_cast<std::int64_t>(count.value_or(1));
        const std::int64_t frame = system.snapshot->frame;
        frame_->slider()->setEnabled(count.has_value());
        frame_->setIntegerRange(0, frames - 1);
        frame_->setValue(static_cast<double>(frame < 0 && count ? frame + frames : frame));
        frame_->setUnit(count ? QString("0 to %1").arg(frames - 1) : QString());
    }

    QString summaryOf(const EstimateReport& report) const {
        const ChargeSums& sums = report.system.ensemble.charges;
        QString charges =
            QString("%1 charges, net charge %2")
                .arg(QString::number(sums.charged), numberText(sums.hasNetCharge() ? sums.net : 0, 4));
        if (!report.system.snapshot || !report.scenario.system.snapshot)
            return sums.hasNetCharge() || report.scenario.system.sums ? charges : QString();
        const SnapshotSource& source = *report.scenario.system.snapshot;
        QString name = pathText(source.mainFile().filename());
        if (!source.run.empty() && !source.path.empty())
            name += " + " + pathText(source.path.filename());
        return fontMetrics().elidedText(name, Qt::ElideMiddle, std::max(240, width() - 16)) + '\n' +
               contentsText(*report.system.snapshot, document().frameCount()) + '\n' + charges + '\n' +
               cellText(report) + '\n' +
               QString("Units: %1, prefactor %2")
                   .arg(toQt(nameOf(report.system.units)), numberText(report.system.ensemble.prefactor, 6));
    }

    QComboBox* arrangement_;
    QCheckBox* shuffle_;
    SliderField* disorder_;
    SliderField* collapse_;
    SliderField* size_;
    SliderField* frame_;

    QLabel* summary_;
    ChargeSet proportions_; ///< from before the slider rounded them
    ChargeSet lastResized_;
};

} // namespace

Section* createSystemSection(Document& document, const std::function<void()>& chooseFile) {
    return new SystemSection(document, chooseFile);
}

QString contentsText(const Inspection& inspection, std::optional<std::size_t> frames) {
    QStringList parts{toQt(inspection.format)};
    if (frames)
        parts << (frames == 1 ? "1 frame" : QString("%1\u00a0frames").arg(*frames));
    parts << (inspection.particles == 1 ? "1 particle"
                                        : QString("%1\u00a0particles").arg(inspection.particles));
    return parts.join(", ");
}

} // namespace p3m::gui
