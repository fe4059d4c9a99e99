#include "core/measure/comparison.h"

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
        // In one system the two errors are not quite independent.
        const auto overlap = [](const MeasuredPoint& point) {
            const double product = point.real.value * point.reciprocal.value;
            const double excess =
                squared(point.total.value) - squared(point.real.value) - squared(point.reciprocal.value);
            return product > 0 ? std::clamp(excess / product, -2.0, 2.0) : 0;
        };
        const double real = branch(&MeasuredPoint::real, &EstimatePoint::real);
        const double reciprocal = branch(&MeasuredPoint::reciprocal, &EstimatePoint::full);
        const double total =
            std::sqrt(std::max(0.0, squared(real) + squared(reciprocal) +
                                        std::lerp(overlap(low), overlap(high), weight) * real * reciprocal));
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

std::optional<Measurement> ratioOf(const Measurement& measured, double estimated, double floor) {
    if (!(estimated > floor))
        return std::nullopt;
    return Measurement{measured.value / estimated, measured.uncertainty / estimated};
}

} // namespace

Comparison compareWithEstimate(std::vector<MeasuredPoint> measured, const Ensemble& ensemble,
                               const Method& method, double estimatedBestAlpha, double force,
                               const Job& job) {
    if (measured.empty())
        return {};
    std::ranges::sort(measured, {}, &MeasuredPoint::alpha);
    const ErrorCurve estimate(ensemble, method);
    const MeasuredPoint nearest = std::ranges::min(measured, {}, [&](const MeasuredPoint& point) {
        return std::abs(std::log(point.alpha / estimatedBestAlpha));
    });
    Comparison comparison{nearest.alpha};
    // The real-space error is summed directly, so it has digits far below the floor.
    comparison.real =
        ratioOf(nearest.real, exactRealSpaceError(ensemble, method.cutoff, nearest.alpha), 1e-30 * force);
    comparison.reciprocal =
        ratioOf(nearest.reciprocal, estimate.full().at(nearest.alpha, job), measurementFloor * force);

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
