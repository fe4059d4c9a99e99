#include "app/gui/controls/sections.h"

#include "app/gui/widgets/text.h"
#include "core/reports/tuning_report.h"

#include <QSlider>
#include <algorithm>

namespace p3m::gui {
namespace {

double longestEdgeOf(const CellShape& shape) {
    return std::max({shape.edges.x, shape.edges.y, shape.edges.z});
}

class MoreSection : public Section {
public:
    explicit MoreSection(Document& document) : Section(document, "Target and more", false) {
        addTarget();
        addBox();
        for (Section* section :
             {createBoundarySection(document), createDetailSection(document), createSchemeSection(document)})
            addWidget(section);
        connect(&document, &Document::presentationChanged, this, &MoreSection::openIfNeeded);
    }

private:
    void addTarget() {
        target_ =
            addSlider("target", "Target ΔF",
                      "The error that you can accept. It appears in the plot as a line to drag, and Tune "
                      "aims for it. Clear the field for none.",
                      [](Scenario& scenario, double target) {
                          scenario.target = target == 0 ? std::nullopt : std::optional(target);
                      });
        takeText(*target_, [](Scenario& scenario, const std::string& text) {
            scenario.target = text.empty() || text == "none"
                                  ? std::nullopt
                                  : std::optional(requireTypedReal(text, "The target"));
        });
    }

    void addBox() {
        box_ = addSlider("box", "Box",
                         "The edge of the periodic cell. Type 10,12,30 for three edges, or add three angles: "
                         "10,12,30,80,95,110. An empty field goes back to a file's own cell.",
                         [this](Scenario& scenario, double edge) {
                             holdMethod(scenario);
                             CellShape shape = scenario.system.box.value_or(CellShape{});
                             shape.edges = edge * (shape.edges / longestEdgeOf(shape));
                             scenario.system.box = shape;
                         });
        takeText(*box_, [this](Scenario& scenario, const std::string& text) {
            holdMethod(scenario);
            scenario.system.box = text.empty() ? std::nullopt : std::optional(parseCellShape(text));
        });
    }

    /// It opens once, when the target comes to matter.
    void openIfNeeded() {
        const Scenario& scenario = document().scenario();
        const bool isNeeded =
            !document().exploration().lesson &&
            (scenario.target || (document().presentation().view == "check" && !scenario.system.snapshot));
        if (!std::exchange(wasNeeded_, isNeeded) && isNeeded)
            setOpen(true);
    }

    void display(const Scenario& scenario, const EstimateReport& report) override {
        openIfNeeded();
        displayTarget(scenario, report);
        const CellShape shape = scenario.system.box.value_or(report.system.ensemble.cell.shape());
        const double edge = longestEdgeOf(shape);
        box_->slider()->setVisible(!scenario.system.snapshot);
        box_->setLogarithmicRange(std::min(2.0, edge), std::max(200.0, edge));
        box_->setValue(edge, toQt(formatCellShape(shape, shape.angles == CellShape{}.angles ? 6 : 4)));
        box_->setUnit(sliderLengthUnit(report));
    }

    void displayTarget(const Scenario& scenario, const EstimateReport& report) {
        const int top = 4 + static_cast<int>(std::lround(std::log10(usualTargetOf(report))));
        std::vector<double> stops{0};
        for (int power = top - 9; power < top; ++power)
            for (const char* digits : {"1", "1.5", "2", "3", "5", "7"})
                stops.push_back(QString("%1e%2").arg(digits).arg(power).toDouble());
        target_->setStops(std::move(stops));
        target_->setValue(scenario.target.value_or(0), scenario.target ? QString() : "none");
        const bool reduced = report.system.units == UnitSystem::reduced;
        target_->setLabel("Target " + errorSymbolOf(scenario.quantity));
        target_->setUnit(scenario.relative ? "relative"
                         : reduced         ? QString()
                                           : toQt(unitOf(scenario.quantity, unitsOf(report.system.units))));
    }

    SliderField* target_;
    SliderField* box_;
    bool wasNeeded_ = false;
};

} // namespace

Section* createMoreSection(Document& document) {
    return new MoreSection(document);
}

} // namespace p3m::gui
