#include "app/gui/document/plotted_estimate.h"

#include <algorithm>

namespace p3m::gui {
namespace {

constexpr int measuredAlphaCount = 24;

AlphaRange fittedRange(const EstimateReport& report, std::optional<double> marked) {
    AlphaRange range = rangeAround(report.optimum.alpha, measuredAlphaCount);
    const auto include = [&](const std::optional<double>& alpha) {
        if (alpha)
            range = {std::min(range.low, 0.9 * *alpha), std::max(range.high, 1.1 * *alpha), range.count};
    };
    include(report.chosen.alpha);
    include(marked);
    for (const Pin& pin : report.scenario.pins)
        if (pin.system == report.scenario.system)
            include(pin.alpha);
    return range;
}

bool framesWell(const AlphaRange& range, const EstimateReport& report, std::optional<double> marked) {
    const AlphaRange fitted = fittedRange(report, marked);
    const double width = range.high - range.low;
    const double place = (report.optimum.alpha - range.low) / width;
    const auto holds = [&](double alpha) { return alpha >= range.low && alpha <= range.high; };
    const bool showsChosen = holds(report.chosen.alpha) && holds(marked.value_or(range.low));
    return range == fitted ||
           (showsChosen && place > 0.12 && place < 0.8 && width < 2.2 * (fitted.high - fitted.low));
}

} // namespace

std::vector<double> lineAlphas(const AlphaRange& range) {
    constexpr int pointsOfALine = 200;
    if (range.low == range.high)
        return rangeAround(range.low, pointsOfALine).values();
    return AlphaRange{range.low, range.high, pointsOfALine}.values();
}

PlottedEstimate estimateForPlot(Workbench& workbench, const Scenario& scenario,
                                std::optional<AlphaRange> held, bool frozen, const Job& job, Pace pace,
                                std::optional<double> marked) {
    const auto along = [&](const AlphaRange& range) {
        return PlottedEstimate{std::make_shared<const EstimateReport>(
                                   estimateScenario(workbench, scenario, lineAlphas(range), job, pace)),
                               range};
    };
    if (scenario.alphaRange)
        return along(*scenario.alphaRange);
    if (!held)
        return along(fittedRange(estimateScenario(workbench, scenario, {}, job), marked));
    PlottedEstimate plotted = along(*held);
    return frozen || framesWell(*held, *plotted.report, marked) ? plotted
                                                                : along(fittedRange(*plotted.report, marked));
}

} // namespace p3m::gui
