#include "core/reports/measured_error.h"

#include <algorithm>
#include <cmath>

namespace p3m {

std::optional<ErrorAtAlpha> measuredErrorAt(const ValidationReport& report, const EstimatePoint& estimated) {
    const double alpha = estimated.alpha;
    const auto shareOf = [](const Measurement& total) {
        return total.value > 0 ? total.uncertainty / total.value : 0;
    };
    // The same optimum, found twice, may differ in its last digits.
    if (report.atChosenAlpha && std::abs(report.atChosenAlpha->alpha - alpha) <= 1e-9 * alpha)
        return ErrorAtAlpha{report.atChosenAlpha->total.value, false, shareOf(report.atChosenAlpha->total)};

    const std::vector<MeasuredPoint>& points = report.measured;
    std::optional<std::size_t> below;
    std::optional<std::size_t> above;
    for (std::size_t index = 0; index < points.size(); ++index) {
        if (points[index].alpha == alpha)
            return ErrorAtAlpha{points[index].total.value, false, shareOf(points[index].total)};
        std::optional<std::size_t>& nearest = points[index].alpha < alpha ? below : above;
        if (!nearest || std::abs(points[index].alpha - alpha) < std::abs(points[*nearest].alpha - alpha))
            nearest = index;
    }
    if (!below || !above)
        return std::nullopt;

    const std::size_t low = *below;
    const std::size_t high = *above;
    const double weight = (alpha - points[low].alpha) / (points[high].alpha - points[low].alpha);
    const auto between = [&](const auto& valueOf) {
        return std::pow(valueOf(low), 1 - weight) * std::pow(valueOf(high), weight);
    };
    // Each branch follows its estimate, scaled to pass through the points on either side.
    const auto branch = [&](Measurement MeasuredPoint::*measured, double EstimatePoint::*part) {
        return estimated.*part * between([&](std::size_t index) {
                   return (points[index].*measured).value / report.estimate.curve[index].*part;
               });
    };
    // In one system the two errors are correlated, so they do not quite add in quadrature.
    const double overQuadrature = between([&](std::size_t index) {
        return points[index].total.value / std::hypot(points[index].real.value,
                                                      points[index].reciprocal.value,
                                                      points[index].layers.value);
    });
    const double total = overQuadrature * std::hypot(branch(&MeasuredPoint::real, &EstimatePoint::real),
                                                     branch(&MeasuredPoint::reciprocal, &EstimatePoint::full),
                                                     points[low].layers.value);
    // An estimate that has underflowed gives no shape to follow.
    return ErrorAtAlpha{
        std::isfinite(total) ? total : between([&](std::size_t index) { return points[index].total.value; }),
        true, std::max(shareOf(points[low].total), shareOf(points[high].total))};
}

} // namespace p3m
