#include "app/gui/document/plotted_estimate.h"

#include "core/support/input_error.h"

#include <algorithm>

namespace p3m::gui {
namespace {

constexpr int measuredAlphaCount = 24;

AlphaRange fittedRange(const EstimateReport& report) {
    AlphaRange range = rangeAround(report.optimum.alpha, measuredAlphaCount);
    if (const auto chosen = report.scenario.alpha) {
        range.low = std::min(range.low, 0.9 * *chosen);
        range.high = std::max(range.high, 1.1 * *chosen);
    }
    return range;
}

bool framesWell(const AlphaRange& range, const EstimateReport& report) {
    const AlphaRange fitted = fittedRange(report);
    const double width = range.high - range.low;
    const double place = (report.optimum.alpha - range.low) / width;
    const bool showsChosen = report.chosen.alpha >= range.low && report.chosen.alpha <= range.high;
    return range == fitted ||
           (showsChosen && place > 0.12 && place < 0.8 && width < 2.2 * (fitted.high - fitted.low));
}

/// Where the exact forces take only a moment, waiting for them keeps the scale from jumping. A relative plot
/// is worth a longer wait than the one figure in the verdict.
void prepareForceScale(Workbench& workbench, const Scenario& scenario, const Job& job) {
    const std::int64_t fewParticles = scenario.relative ? 1000 : 200;
    if (scenario.system.sums || workbench.summary(scenario.system, job).particles > fewParticles)
        return;
    try {
        workbench.reference(scenario.system, job.silent());
    } catch (const InputError&) {
        // The estimate needs no configuration, and Validate will give the cause.
    }
}

} // namespace

std::vector<double> lineAlphas(const AlphaRange& range) {
    constexpr int pointsOfALine = 200;
    if (range.low == range.high)
        return rangeAround(range.low, pointsOfALine).values();
    return AlphaRange{range.low, range.high, pointsOfALine}.values();
}

PlottedEstimate estimateForPlot(Workbench& workbench, const Scenario& scenario,
                                std::optional<AlphaRange> held, bool frozen, const Job& job) {
    const auto along = [&](const AlphaRange& range) {
        return PlottedEstimate{std::make_shared<const EstimateReport>(
                                   estimateScenario(workbench, scenario, lineAlphas(range), job)),
                               range};
    };
    requireValid(scenario);
    prepareForceScale(workbench, scenario, job);
    if (scenario.alphaRange)
        return along(*scenario.alphaRange);
    if (!held)
        return along(fittedRange(estimateScenario(workbench, scenario, {}, job)));
    PlottedEstimate plotted = along(*held);
    return frozen || framesWell(*held, *plotted.report) ? plotted : along(fittedRange(*plotted.report));
}

} // namespace p3m::gui
