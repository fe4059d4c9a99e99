#pragma once

#include "app/gui/views/base/view.h"
#include "app/gui/views/choose/map_grid.h"

namespace p3m::gui {

/// All that a map or a front of settings depends on.
struct Landscape {
    SearchSpace space;
    std::optional<SystemSettings> system; ///< if its charges are not random
    bool operator==(const Landscape&) const = default;

    Landscape(const SearchSpace& searched, const SystemSettings& charges);
    /// That of the snapshot, if there is one to follow.
    ErrorHints hints(Workbench& workbench, const Job& job) const;
};

/// The best reachable error over mesh and order, at the current cutoff.
class MapView : public View {
    Q_OBJECT

public:
    explicit MapView(Document& document);
    Figure figure() override;

protected:
    void refresh() override;

private:
    void showReadOut();

    MapGrid* grid_;
    QLabel* readOut_;
    std::optional<Stamp<Landscape>> requested_;
};

/// "Mesh 32, order 5, cutoff 4, α = 0.85: ΔF = …, in 1.2 times the present time."
QString settingText(const Setting& setting, const EstimateReport& estimate);

/// A label with room for three lines, so that what is above it holds still while its text changes.
QLabel* steadyReadOut(const QString& objectName);

} // namespace p3m::gui
