#pragma once

#include "core/reports/estimate_report.h"

namespace p3m::gui {

/// An estimate along the α axis of the plot.
struct PlottedEstimate {
    std::shared_ptr<const EstimateReport> report;
    AlphaRange range; ///< its count is that of a measurement
};

/// The α at which a line is drawn.
std::vector<double> lineAlphas(const AlphaRange& range);

/// Uses the scenario's range. Without one it keeps `held`, always if `frozen` and otherwise while that frames
/// the optimum well, and holds the α that is `marked`.
PlottedEstimate estimateForPlot(Workbench& workbench, const Scenario& scenario,
                                std::optional<AlphaRange> held, bool frozen, const Job& job,
                                Pace pace = Pace::exact, std::optional<double> marked = {});

} // namespace p3m::gui
