#include "core/estimate/curve.h"

#include "core/estimate/analytic.h"
#include "core/estimate/layers.h"
#include "core/support/input_error.h"
#include "core/support/limits.h"
#include "core/support/number_text.h"

#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>

#include <algorithm>
#include <limits>
#include <numbers>
#include <utility>

namespace p3m {
namespace {

double flooredLog(double value) {
    return std::log(std::max(value, std::numeric_limits<double>::min()));
}

} // namespace

std::vector<double> AlphaRange::values() const {
    requirePositive(low, "The lowest α (alpha)");
    requirePositive(high, "The highest α (alpha)");
    if (count < 1 || count > limits::alphaCount)
        throw InputError("The number of α (alpha) values must be from 1 to " +
                         std::to_string(limits::alphaCount) + ", not " + std::to_string(count) + ".");
    if (high < low)
        throw InputError("The range of α (alpha) must go up, not from " + formatNumber(low, 6) + " to " +
                         formatNumber(high, 6) + ".");
    std::vector<double> alphas{low};
    for (int index = 1; index < count; ++index) // rounded, so that 0.3 does not print as 0.30000000000000004
        alphas.push_back(rounded(std::lerp(low, high, index / (count - 1.0)), 15));
    return alphas;
}

AlphaRange parseAlphaRange(std::string_view text) {
    const auto fields = splitAt(text, ':');
    if (fields.size() != 3)
        throw InputError("A range of α (alpha) is LO:HI:COUNT, such as 0.2:2:50, not " + inQuotes(text) +
                         ".");
    const AlphaRange range{requireReal(fields[0], "The lowest α (alpha)"),
                           requireReal(fields[1], "The highest α (alpha)"),
                           requireInteger(fields[2], "The number of α (alpha) values")};
    range.values(); // refuses an impossible one
    return range;
}

ErrorCurve::ErrorCurve(const Ensemble& ensemble, const Method& method, Precision precision)
    : ensemble_(ensemble), method_(method), full_(ensemble, method, precision),
      layers_(method.slab ? layerError(ensemble, *method.slab) : 0) {
    requireValid(method, ensemble.cell);
}

EstimatePoint ErrorCurve::pointWith(double alpha, double full) const {
    const double real = realSpaceError(ensemble_, method_.cutoff, alpha, method_.slab);
    const std::optional<double> analytic = analyticError(ensemble_, method_, alpha);
    return {alpha,
            real,
            full,
            analytic,
            analytic && analyticInRange(ensemble_.cell, method_, alpha),
            std::hypot(std::hypot(real, full), layers_),
            layers_};
}

EstimatePoint ErrorCurve::at(double alpha, const Job& job) const {
    return pointWith(alpha, full_.at(alpha, job));
}

std::vector<EstimatePoint> ErrorCurve::along(std::span<const double> alphas, const Job& job) const {
    const std::vector<double> full = full_.along(alphas, job);
    std::vector<EstimatePoint> points;
    points.reserve(alphas.size());
    for (std::size_t index = 0; index < alphas.size(); ++index)
        points.push_back(pointWith(alphas[index], full[index]));
    return points;
}

// The searches work on Q and on log(α·cutoff), so that neither the prefactor nor the units move them.
double ErrorCurve::crossingAlpha(RealSpaceFormula formula, double tolerance, const Job& job) const {
    const auto alphaAt = [&](double position) { return std::exp(position) / method_.cutoff; };
    const auto imbalance = [&](double position) {
        const double alpha = alphaAt(position);
        return flooredLog(full_.pairError(alpha, job)) -
               flooredLog(realSpacePairError(formula, method_.cutoff, alpha, ensemble_, method_.slab));
    };
    // The estimate is costly at large α. So the search starts below hα = 1, and goes higher only if the two
    // parts cross there.
    const double spacing = largestSpacing(meshCellOf(ensemble_.cell, method_), method_.mesh);
    double near = std::log(std::min(3.0, method_.cutoff / spacing));
    double atNear = imbalance(near);
    double step = atNear < 0 ? 0.4 : -0.4;
    double far = near + step;
    double atFar = imbalance(far);
    while (atNear * atFar > 0) {
        step *= 1.5;
        near = std::exchange(far, far + step);
        atNear = std::exchange(atFar, imbalance(far));
    }
    if (step < 0) {
        std::swap(near, far);
        std::swap(atNear, atFar);
    }
    std::uintmax_t iterations = 60;
    const auto [low, high] = boost::math::tools::toms748_solve(
        imbalance, near, far, atNear, atFar, [&](double a, double b) { return b - a < tolerance; },
        iterations);
    return alphaAt((low + high) / 2);
}

OperatingPoint ErrorCurve::crossing(const Job& job) const {
    const double alpha = crossingAlpha(RealSpaceFormula::kolafaPerram, 1e-10, job);
    const double real = realSpaceError(ensemble_, method_.cutoff, alpha, method_.slab);
    return {alpha, std::hypot(std::numbers::sqrt2 * real, layers_)};
}

OperatingPoint ErrorCurve::optimum(RealSpaceFormula formula, const Job& job) const {
    const auto real = [&](double alpha) {
        return realSpacePairError(formula, method_.cutoff, alpha, ensemble_, method_.slab);
    };
    // One part falls and the other rises, so at the minimum neither exceeds their sum at the crossing.
    // The mesh part grows at least as fast as α, which bounds the minimum from above.
    const double balanced = crossingAlpha(formula, 1e-2, job);
    double lowest = balanced;
    while (real(lowest) < 2.5 * real(balanced) && lowest * ensemble_.cell.longestEdge() > 0.1)
        lowest *= 0.95;
    const double highest = balanced * (1 + std::min(1.0, 4 / squared(balanced * method_.cutoff)));
    const auto [ratio, logTotal] = boost::math::tools::brent_find_minima(
        [&](double factor) {
            return flooredLog(real(factor * balanced) + full_.pairError(factor * balanced, job));
        },
        lowest / balanced, highest / balanced, 20);
    return {ratio * balanced, std::hypot(ensemble_.forceErrorOf(std::exp(logTotal)), layers_)};
}

} // namespace p3m
