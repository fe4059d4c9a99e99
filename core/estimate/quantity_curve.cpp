#include "core/estimate/quantity_curve.h"

#include "core/estimate/smooth_sampling.h"
#include "core/support/number_text.h"

#include <boost/math/tools/minima.hpp>

#include <algorithm>

namespace p3m {
namespace {

double totalRmsOf(const QuantityPoint& point) {
    return point.total().rms();
}

/// Interpolates the error over α. The bias can change sign, so it is interpolated relative to the deviation,
/// which is smooth and positive.
std::vector<ErrorStatistics> sampleStatistics(const std::function<ErrorStatistics(double)>& function,
                                              std::span<const double> alphas, double tolerance,
                                              bool onThreads) {
    const auto scaled = [&](double alpha) {
        const ErrorStatistics error = function(alpha);
        return ScaledValue{error.deviation, error.bias};
    };
    std::vector<ErrorStatistics> errors;
    errors.reserve(alphas.size());
    for (const ScaledValue& sample : sampleSigned(scaled, alphas, tolerance, onThreads))
        errors.push_back({sample.value, sample.scale});
    return errors;
}

} // namespace

QuantityCurve::QuantityCurve(const Ensemble& ensemble, const Method& method, Quantity quantity,
                             Precision precision, CutoffShift potential)
    : ensemble_(ensemble), method_(method), quantity_(quantity), precision_(precision), potential_(potential),
      mesh_(ensemble, method, quantity, precision) {
    requireValid(method, ensemble.cell);
}

ErrorStatistics QuantityCurve::realAt(double alpha) const {
    return realSpaceStatistics(ensemble_, quantity_, method_.cutoff, alpha, potential_);
}

QuantityPoint QuantityCurve::at(double alpha, const Job& job) const {
    return {alpha, realAt(alpha), mesh_.at(alpha, job)};
}

std::vector<QuantityPoint> QuantityCurve::along(std::span<const double> alphas, const Job& job) const {
    if (alphas.empty())
        return {};
    for (const double alpha : alphas)
        requirePositive(alpha, "α");
    const double tolerance = precision_ == Precision::rough      ? 1e-3
                             : precision_ == Precision::standard ? 5e-5
                                                                 : 0;
    const auto real = sampleStatistics(
        [&](double alpha) {
            job.throwIfCancelled();
            return realAt(alpha);
        },
        alphas, tolerance, false);
    // Starting the threads takes longer than a small sum does at every α.
    const bool onThreads = mesh_.termCount(std::ranges::max(alphas)) > 1e6;
    const auto mesh =
        sampleStatistics([&](double alpha) { return mesh_.at(alpha, job); }, alphas, tolerance, onThreads);
    std::vector<QuantityPoint> points;
    points.reserve(alphas.size());
    for (std::size_t index = 0; index < alphas.size(); ++index)
        points.push_back({alphas[index], real[index], mesh[index]});
    return points;
}

/// Points at ascending α that enclose the optimum. The total is at least the difference of its parts' rms, so
/// the scan ends on either side where one part exceeds the other by the best total so far.
std::vector<QuantityPoint> QuantityCurve::scanForOptimum(const Job& job) const {
    constexpr double step = 1.07;
    const double start = std::min(3 / method_.cutoff, 1 / largestSpacing(ensemble_.cell, method_.mesh));
    const double lowest = 0.1 / std::max(method_.cutoff, ensemble_.cell.longestEdge());
    std::vector<QuantityPoint> points{at(start, job)};
    double best = totalRmsOf(points.front());
    const auto extend = [&](double factor) {
        points.push_back(at(factor * points.back().alpha, job));
        best = std::min(best, totalRmsOf(points.back()));
    };
    const auto meshExcess = [&] { return points.back().mesh.rms() - points.back().real.rms(); };
    while (meshExcess() < best && points.back().real.rms() > 1e-3 * best)
        extend(step);
    std::ranges::reverse(points);
    while (-meshExcess() < best && points.back().alpha > lowest)
        extend(1 / step);
    std::ranges::reverse(points);
    return points;
}

QuantityPoint QuantityCurve::optimum(const Job& job) const {
    const std::vector<QuantityPoint> scan = scanForOptimum(job);
    QuantityPoint best = std::ranges::min(scan, {}, totalRmsOf);
    const double scale = totalRmsOf(best);
    const auto refine = [&](double low, double high) {
        // Where the biases cancel, the rms has a sharp dip. Its square is still a parabola, which the search
        // needs.
        const auto squaredTotal = [&](double factor) {
            const QuantityPoint point = at(factor * low, job);
            best = std::ranges::min(best, point, {}, totalRmsOf);
            return squared(totalRmsOf(point) / scale);
        };
        boost::math::tools::brent_find_minima(squaredTotal, 1.0, high / low, 22);
    };
    for (std::size_t index = 0; index < scan.size() && scale > 0; ++index) {
        const QuantityPoint& before = scan[index > 0 ? index - 1 : index];
        const QuantityPoint& after = scan[std::min(index + 1, scan.size() - 1)];
        if (totalRmsOf(scan[index]) <= std::min(totalRmsOf(before), totalRmsOf(after)))
            refine(before.alpha, after.alpha);
        if (std::signbit(scan[index].total().bias) != std::signbit(after.total().bias))
            refine(scan[index].alpha, after.alpha);
    }
    return best;
}

} // namespace p3m
