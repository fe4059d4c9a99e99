#include "core/measure/comparison.h"

#include "core/measure/rms_statistics.h"

#include <boost/math/tools/minima.hpp>

#include <algorithm>

namespace p3m {
namespace {

/// The measured total between measured α. Each branch follows the shape of its estimate, scaled to pass
/// through the points on either side, so that a few α are enough.
class MeasuredCurve {
public:
    MeasuredCurve(const std::vector<MeasuredPoint>& ascending, const ErrorCurve& estimate, const Job& job)
        : points_(ascending), estimate_(estimate), job_(job), estimated_(ascending.size()) {}

    Measurement totalAt(double alpha) {
        const auto above = std::ranges::lower_bound(points_, alpha, {}, &MeasuredPoint::alpha);
        if (above->alpha == alpha)
            return above->total;
        const auto upper = static_cast<std::size_t>(above - points_.begin());
        const MeasuredPoint& low = points_[upper - 1];
        const MeasuredPoint& high = points_[upper];
        const double weight = (alpha - low.alpha) / (high.alpha - low.alpha);
        const EstimatePoint here = estimate_.at(alpha, job_);
        const auto branch = [&](Measurement MeasuredPoint::*measured, double EstimatePoint::*estimated) {
            const double from = (low.*measured).value;
            const double to = (high.*measured).value;
            const double value = here.*estimated *
                                 std::pow(from / estimatedAt(upper - 1).*estimated, 1 - weight) *
                                 std::pow(to / estimatedAt(upper).*estimated, weight);
            return std::isfinite(value) ? std::clamp(value, std::min(from, to), std::max(from, to))
                                        : std::lerp(from, to, weight);
        };
        // In one system the two errors are correlated: total² = real² + mesh² + 2·correlation·real·mesh.
        const auto twiceCorrelation = [](const MeasuredPoint& point) {
            const double product = point.real.value * point.reciprocal.value;
            const double crossTerm = squared(point.total.value) - squared(point.real.value) -
                                     squared(point.reciprocal.value) - squared(point.layers.value);
            return product > 0 ? std::clamp(crossTerm / product, -2.0, 2.0) : 0;
        };
        const double real = branch(&MeasuredPoint::real, &EstimatePoint::real);
        const double reciprocal = branch(&MeasuredPoint::reciprocal, &EstimatePoint::full);
        const double total = std::sqrt(std::max(
            0.0, squared(real) + squared(reciprocal) + squared(low.layers.value) +
                     std::lerp(twiceCorrelation(low), twiceCorrelation(high), weight) * real * reciprocal));
        const Measurement& nearest = weight < 0.5 ? low.total : high.total;
        return {total, nearest.value > 0 ? total * nearest.uncertainty / nearest.value : 0};
    }

private:
    const EstimatePoint& estimatedAt(std::size_t index) {
        if (!estimated_[index])
            estimated_[index] = estimate_.at(points_[index].alpha, job_);
        return *estimated_[index];
    }

    const std::vector<MeasuredPoint>& points_;
    const ErrorCurve& estimate_;
    const Job& job_;
    std::vector<std::optional<EstimatePoint>> estimated_;
};

/// The rms over the systems of one part of the error at one α, each over its own estimate. Missing if an
/// estimate is not above the floor.
template <class Estimate>
std::optional<Measurement> ratioOf(std::span<const SystemMeasurement> systems, std::size_t point,
                                   Measurement MeasuredPoint::*part, double floor,
                                   const Estimate& estimateOf) {
    std::vector<Measurement> ratios;
    for (const SystemMeasurement& system : systems) {
        const double estimated = estimateOf(system);
        if (!(estimated > floor))
            return std::nullopt;
        const Measurement& measured = system.curve[point].*part;
        ratios.push_back({measured.value / estimated, measured.uncertainty / estimated});
    }
    return ratios.size() == 1 ? ratios.front() : rmsOverSystems(ratios);
}

double rmsEstimateAt(double alpha, std::span<const SystemMeasurement> systems, const Method& method,
                     const Job& job) {
    double total = 0;
    double squares = 0;
    for (std::size_t index = 0; index < systems.size(); ++index) {
        if (index == 0 || systems[index].ensemble != systems[index - 1].ensemble)
            total = ErrorCurve(systems[index].ensemble, method).at(alpha, job).total;
        squares += squared(total);
    }
    return std::sqrt(squares / static_cast<double>(systems.size()));
}

} // namespace

std::vector<EstimatePoint> averageEstimateOf(std::span<const SystemMeasurement> systems) {
    std::vector<EstimatePoint> average = systems.front().estimated;
    const auto isLikeFirst = [&](const SystemMeasurement& system) {
        return system.ensemble == systems.front().ensemble;
    };
    if (std::ranges::all_of(systems, isLikeFirst))
        return average;
    const double weight = 1 / std::sqrt(static_cast<double>(systems.size()));
    for (std::size_t index = 0; index < average.size(); ++index) {
        EstimatePoint rms{.alpha = average[index].alpha, .analytic = 0.0, .analyticInRange = true};
        for (const SystemMeasurement& system : systems) {
            const EstimatePoint& own = system.estimated[index];
            for (const auto part :
                 {&EstimatePoint::real, &EstimatePoint::full, &EstimatePoint::total, &EstimatePoint::layers})
                rms.*part = std::hypot(rms.*part, weight * own.*part);
            if (rms.analytic && own.analytic)
                rms.analytic = std::hypot(*rms.analytic, weight * *own.analytic);
            else
                rms.analytic.reset();
            rms.analyticInRange = rms.analyticInRange && own.analyticInRange;
        }
        average[index] = rms;
    }
    return average;
}

Comparison compareWithEstimate(std::span<const SystemMeasurement> systems,
                               std::vector<MeasuredPoint> measured, const Method& method,
                               double estimatedBestAlpha, double force, const Job& job) {
    if (measured.empty())
        return {};
    const auto distanceFromBest = [&](const MeasuredPoint& point) {
        return std::pair(std::abs(std::log(point.alpha / estimatedBestAlpha)), point.alpha);
    };
    const auto nearest =
        static_cast<std::size_t>(std::ranges::min_element(measured, {}, distanceFromBest) - measured.begin());
    Comparison comparison{measured[nearest].alpha};
    // The real-space error is summed directly, not found by subtraction, so it stays exact below the level at
    // which rounding hides the other errors.
    comparison.real =
        ratioOf(systems, nearest, &MeasuredPoint::real, 1e-30 * force, [&](const SystemMeasurement& system) {
            return exactRealSpaceError(system.ensemble, method.cutoff, comparison.alpha, method.slab);
        });
    comparison.reciprocal =
        ratioOf(systems, nearest, &MeasuredPoint::reciprocal, measurementFloor * force,
                [&](const SystemMeasurement& system) { return system.estimated[nearest].full; });
    if (method.slab)
        comparison.layers =
            ratioOf(systems, nearest, &MeasuredPoint::layers, measurementFloor * force,
                    [&](const SystemMeasurement& system) { return system.estimated[nearest].layers; });
    comparison.promisedAtEstimatedBest = rmsEstimateAt(estimatedBestAlpha, systems, method, job);

    // Only the shape of this estimate is used, so the first system's serves for all.
    const ErrorCurve estimate(systems.front().ensemble, method);
    std::ranges::sort(measured, {}, &MeasuredPoint::alpha);
    MeasuredCurve curve(measured, estimate, job);
    if (measured.front().alpha <= estimatedBestAlpha && estimatedBestAlpha <= measured.back().alpha)
        comparison.totalAtEstimatedBest = curve.totalAt(estimatedBestAlpha);
    const auto lowest =
        std::ranges::min_element(measured, {}, [](const MeasuredPoint& point) { return point.total.value; });
    comparison.measuredBest = {lowest->alpha, lowest->total.value};
    comparison.bestIsRounding = lowest->total.value < measurementFloor * force;
    comparison.bestIsBracketed = !comparison.bestIsRounding && measured.front().alpha < lowest->alpha &&
                                 lowest->alpha < measured.back().alpha;
    if (comparison.bestIsBracketed) {
        const double from = std::prev(lowest)->alpha;
        const double to = std::next(lowest)->alpha;
        const auto [place, total] = boost::math::tools::brent_find_minima(
            [&](double weight) { return curve.totalAt(std::lerp(from, to, weight)).value; }, 0.0, 1.0, 10);
        if (total < comparison.measuredBest.total)
            comparison.measuredBest = {std::lerp(from, to, place), total};
    }
    return comparison;
}

} // namespace p3m
