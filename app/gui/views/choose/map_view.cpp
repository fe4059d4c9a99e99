#include "app/gui/views/choose/map_view.h"

#include "app/gui/widgets/text.h"
#include "app/gui/widgets/theme.h"
#include "core/reports/snapshot_report.h"
#include "core/reports/tuning_report.h"

#include <QBoxLayout>
#include <QLabel>

namespace p3m::gui {

Landscape::Landscape(const SearchSpace& searched, const SystemSettings& charges)
    : space(searched), system(hasStructure(charges) ? std::optional(charges) : std::nullopt) {}

ErrorHints Landscape::hints(Workbench& workbench, const Job& job) const {
    return system ? snapshotHintsOf(Case(workbench, {.system = *system}, job), space.slab, job)
                  : ErrorHints{};
}

QString settingText(const Setting& setting, const EstimateReport& estimate) {
    const Method& method = setting.method;
    return QString("Mesh %1, order %2, cutoff %3, α = %4: ΔF = %5 %6, in %7 times the present time.")
        .arg(toQt(formatMeshSize(method.mesh)), QString::number(method.order), numberText(method.cutoff, 4),
             numberText(setting.alpha, 4), numberText(setting.expectedTotal() / estimate.divisor()),
             toQt(estimate.errorUnit()),
             numberText(pricedFor(estimate.scenario, estimate.system, CostModel(estimate.system.ensemble))
                                .of(method)
                                .total() /
                            settingOf(estimate).cost.total(),
                        2));
}

QLabel* steadyReadOut(const QString& objectName) {
    QLabel* label = plainLabel();
    label->setObjectName(objectName);
    label->setAlignment(Qt::AlignTop);
    whenThemed(label, [label] { label->setFixedHeight(3 * QFontMetrics(theme().font()).lineSpacing() + 2); });
    return label;
}

MapView::MapView(Document& document)
    : View(document, {"mesh-map", "By mesh and order", ViewGroup::choosing,
                      "The least estimated ΔF that any α gives, for each mesh and order at the current "
                      "cutoff. Faded cells miss the target."}),
      grid_(new MapGrid), readOut_(steadyReadOut("error-map-read-out")) {
    setSlabCaveat("At the present slab factor.");
    setAboutForce();
    body()->addWidget(grid_, 1);
    body()->addWidget(readOut_);
    connect(grid_, &MapGrid::pointed, this, &MapView::showReadOut);
    connect(grid_, &MapGrid::chosen, this, [&document](const Setting& setting) {
        document.edit("mesh and order", [&](Scenario& scenario) {
            scenario.method.mesh = setting.method.mesh;
            scenario.method.order = setting.method.order;
            // Left open, α would go to the best for random charges, or for another quantity.
            const bool isPlain = !setting.snapshotTotal && scenario.quantity == Quantity::force;
            if (!scenario.locks.alpha)
                scenario.alpha = isPlain ? std::nullopt : std::optional(rounded(setting.alpha, 4));
        });
    });
}

void MapView::refresh() {
    const EstimateReport& estimate = *document().estimate();
    const Ensemble& ensemble = estimate.system.ensemble;
    grid_->setMarks(
        {estimate.method, estimate.absoluteTarget(), ensemble.neighbourForce(), estimate.divisor()});
    showReadOut();

    Scenario scenario = estimate.scenario;
    scenario.locks = {.cutoff = true};
    const Landscape wanted(searchSpaceOf(scenario, ensemble), scenario.system);
    if (requested_ == document().stamp(wanted) && (jobs().busy() || message().isEmpty()))
        return;
    requested_ = document().stamp(wanted);
    jobs().request(
        [bench = document().workbench(), wanted, cutoff = estimate.method.cutoff](const Job& job) {
            return mapErrors(wanted.space, cutoff, job, wanted.hints(*bench, job));
        },
        [this](ErrorMap map) {
            grid_->setMap(std::move(map));
            showReadOut();
        });
}

void MapView::showReadOut() {
    const auto estimate = document().estimate();
    const auto& cells = grid_->map().cells;
    const bool hasGaps = !cells.empty() && !cells.back().front();
    const bool isOfSnapshot = !cells.empty() && std::ranges::any_of(cells.front(), [](const auto& cell) {
        return cell && cell->snapshotTotal;
    });
    if (const Setting* setting = grid_->pointedAt())
        readOut_->setText(settingText(*setting, *estimate));
    else
        readOut_->setText((isOfSnapshot ? "For this snapshot, in " : "Unit: ") + toQt(estimate->errorUnit()) +
                          ". Click a cell to use it, or move with the arrows and press Enter." +
                          (hasGaps ? " The engine refuses hatched cells." : ""));
}

Figure MapView::figure() {
    const auto table = [this] {
        DataTable numbers{{"mesh", "order", "alpha", "total", "seconds"}, {}};
        for (const auto& row : grid_->map().cells)
            for (const auto& cell : row)
                if (cell)
                    numbers.rows.push_back(
                        {toQt(formatMeshSize(cell->method.mesh)), cell->method.order, cell->alpha,
                         cell->expectedTotal() / document().estimate()->divisor(), cell->cost.total()});
        return numbers;
    };
    return paintedFigure(
        "error map", grid_->size(), [this](QPainter& painter) { grid_->paint(painter); }, table);
}

} // namespace p3m::gui
