#include "app/gui/controls/sections.h"

#include "app/gui/controls/lock_button.h"
#include "app/gui/document/snapshot_estimator.h"
#include "app/gui/widgets/card.h"
#include "app/gui/widgets/text.h"
#include "core/reports/tuning_report.h"
#include "core/support/limits.h"

#include <QLineEdit>
#include <QToolButton>

namespace p3m::gui {
namespace {

std::vector<double> meshStops(std::optional<Engine> engine, int order, int current) {
    std::vector<double> stops;
    const int highest = std::min(limits::meshPerAxis, current <= 256 ? 256 : 2 * nextSmoothCount(current, 2));
    for (int points = 4; points <= highest; points = nextSmoothCount(points + 1))
        if (points % 2 == 0 && (!engine || nextAcceptedMeshCount(*engine, points, order) == points))
            stops.push_back(points);
    return stops;
}

/// A value that is typed is meant, so typing also locks it.
class MethodSection : public Section {
public:
    explicit MethodSection(Document& document) : Section(document, "Method", true) {
        addMesh();
        order_ = addSlider(
            "order", "Order",
            "Each charge is spread over this many mesh points along each axis. A higher order lowers the "
            "mesh error, and its cost grows with the cube.",
            [](Scenario& scenario, double order) { scenario.method.order = static_cast<int>(order); });
        cutoff_ = addSlider("cutoff", "Cutoff",
                            "Pairs closer than this are summed directly. A longer cutoff lowers the cutoff "
                            "error, and the number of pairs grows with its cube.",
                            [](Scenario& scenario, double cutoff) { scenario.method.cutoff = cutoff; });
        takeText(*order_, [](Scenario& scenario, const std::string& text) {
            scenario.method.order = requireInteger(text, "The order");
            scenario.locks.order = true;
        });
        takeText(*cutoff_, [](Scenario& scenario, const std::string& text) {
            scenario.method.cutoff = requireTypedReal(text, "The cutoff");
            scenario.locks.cutoff = true;
        });
        addKeptSwitch();
        addAlpha();

        addLock(*mesh_, &Locks::mesh);
        addLock(*order_, &Locks::order);
        addLock(*cutoff_, &Locks::cutoff);
        addLock(*alpha_, &Locks::alpha);
    }

private:
    void addMesh() {
        mesh_ = addSlider(
            "mesh", "Mesh",
            "Mesh points along each edge. A finer mesh lowers the mesh error and makes the FFT "
            "longer. Type 32,36,90 to set each axis.",
            [this](Scenario& scenario, double points) { setMesh(scenario, static_cast<int>(points)); });
        takeText(*mesh_, [](Scenario& scenario, const std::string& text) {
            scenario.method.mesh = parseMeshSize(text);
            scenario.locks.mesh = true;
        });
    }

    void setMesh(Scenario& scenario, int points) const {
        const auto report = document().estimate();
        MeshSize mesh = meshWithLongestAxis(meshCellOf(report->system.ensemble.cell, report->method), points);
        if (const auto engine = scenario.method.engine)
            for (int& count : mesh)
                count = nextAcceptedMeshCount(*engine, count, report->method.order);
        scenario.method.mesh = mesh;
    }

    void addKeptSwitch() {
        kept_ = flatButton("keep-cutoff", "fixed",
                           "The cutoff belongs to the force field, so tuning keeps that of your run, or else "
                           "1 nm. Click to let tuning move it.");
        kept_->setCheckable(true);
        kept_->hide();
        cutoff_->addAccessory(kept_);
        connect(kept_, &QToolButton::clicked, this, [this](bool keeps) {
            document().edit("keeping the cutoff",
                            [keeps](Scenario& scenario) { scenario.freeCutoff = !keeps; });
        });
    }

    void addAlpha() {
        alpha_ =
            addSlider("alpha", "Splitting α",
                      "Shares the work between the two sums. A larger α leaves less beyond the cutoff, and "
                      "more to the mesh. You can also drag its marker in the plot.",
                      [](Scenario& scenario, double alpha) { scenario.alpha = alpha; });
        takeText(*alpha_, [](Scenario& scenario, const std::string& text) {
            scenario.alpha = requireTypedReal(text, "α");
            scenario.locks.alpha = true;
        });
        best_ = flatButton("best-alpha", "best", "Moves α to the minimum of the heavy curve.");

        alpha_->addAccessory(best_);
        connect(best_, &QToolButton::clicked, this, [this] {
            document().edit("α", [&](Scenario& scenario) {
                scenario.alpha = document().snapshot().bestAlpha();
                scenario.locks.alpha = false;
            });
        });
        connect(&document().snapshot(), &SnapshotEstimator::changed, this, &MethodSection::offerBestAlpha);
    }

    void offerBestAlpha() {
        best_->setVisible(document().scenario().alpha != document().snapshot().bestAlpha());
    }

    void addLock(SliderField& slider, bool Locks::*member) {
        const QToolButton* lock = addLockButton(document(), slider, member);
        connect(lock, &QToolButton::clicked, this, [this, member](bool locked) {
            document().edit("lock", [&](Scenario& scenario) {
                holdMethod(scenario);
                scenario.locks.*member = locked;
                if (scenario.locks.alpha)
                    scenario.alpha = alpha_->value();
            });
        });
    }

    void display(const Scenario& scenario, const EstimateReport& report) override {
        const GivenMethod& given = scenario.method;
        const Ensemble& ensemble = report.system.ensemble;
        const Cell cell = meshCellOf(ensemble.cell, report.method);
        EngineLimits accepted{.highestOrder = limits::order, .longestCutoff = qInf()};
        if (given.engine && !limitsOf(*given.engine, cell).schemes.empty())
            accepted = limitsOf(*given.engine, cell);

        const MeshSize mesh = given.mesh.value_or(report.method.mesh);
        mesh_->setStops(meshStops(given.engine, report.method.order, std::ranges::max(mesh)));
        mesh_->setValue(std::ranges::max(mesh), toQt(formatMeshSize(mesh)));
        order_->setIntegerRange(std::max(accepted.lowestOrder, lowestOrder(report.method.scheme)),
                                accepted.highestOrder);
        order_->setValue(given.order.value_or(report.method.order));

        const double cutoff = given.cutoff.value_or(report.method.cutoff);
        const double usual = std::min(cell.narrowestWidth() / 2, 10 * ensemble.neighbourDistance());
        const double longest = std::min(accepted.longestCutoff, std::max(usual, cutoff));
        cutoff_->setLinearRange(std::min(longest, usual) / 10, longest);
        cutoff_->setValue(cutoff);
        Scenario unfreed = scenario;
        unfreed.freeCutoff = false;
        kept_->setVisible(keptCutoffOf(unfreed, report.system).has_value());
        kept_->setChecked(!scenario.freeCutoff);
        const QString length = sliderLengthUnit(report);
        cutoff_->setUnit(length);
        alpha_->setUnit(length.isEmpty() ? length : "1/" + length, "α");

        const double alpha = scenario.alpha.value_or(report.bestAlpha());
        alpha_->setLinearRange(report.curve.front().alpha, report.curve.back().alpha);
        alpha_->setValue(alpha, numberText(alpha, scenario.alpha ? 6 : 3));
        offerBestAlpha();
    }

    SliderField* mesh_;
    SliderField* order_;
    SliderField* cutoff_;
    SliderField* alpha_;

    QToolButton* kept_;
    QToolButton* best_;
};

} // namespace

Section* createMethodSection(Document& document) {
    return new MethodSection(document);
}

} // namespace p3m::gui
