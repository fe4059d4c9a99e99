#include "core/snapshot/system_estimate.h"

#include "core/estimate/slab_profile.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace p3m {
namespace {

Method withoutSlab(Method method) {
    method.slab.reset();
    return method;
}

/// The error of random charges in the slab, over that of the same charges all over the padded cell.
double slabExcess(const Ensemble& ensemble, const Method& method, double distance) {
    return method.slab
               ? std::sqrt(method.slab->factor * SlabProfile(ensemble, *method.slab).crowding(distance))
               : 1;
}

/// Whether the method ignores pairs that reach across a slab's gap. The snapshot's estimate works in the
/// padded cell, which would count them.
bool dropsPairsAcrossGap(const Ensemble& ensemble, const Method& method) {
    return method.slab && method.slab->factor > 1 && !method.slab->elcWaveNumber &&
           SlabProfile(ensemble, *method.slab).gap() < method.cutoff;
}

double totalOrInfinity(const SnapshotPoint& point) {
    return point.errors ? point.errors->total : std::numeric_limits<double>::infinity();
}

std::vector<double> alphasAround(double alpha, double ratio, int stepsEachWay) {
    std::vector<double> alphas;
    for (int step = -stepsEachWay; step <= stepsEachWay; ++step)
        alphas.push_back(alpha * std::pow(ratio, step));
    return alphas;
}

} // namespace

std::vector<SnapshotPoint> SystemEstimate::along(const Method& method, std::span<const double> alphas,
                                                 const Job& job) const {
    std::vector<SnapshotPoint> points;
    if (dropsPairsAcrossGap(ensemble, method)) {
        for (const double alpha : alphas)
            points.push_back({alpha, std::nullopt, SnapshotLimit::narrowGap});
        return points;
    }
    points = padded.along(withoutSlab(method), alphas, job);
    for (SnapshotPoint& point : points)
        if (point.errors)
            point.errors->total = std::hypot(point.errors->total, layers);
    return points;
}

SnapshotPoint SystemEstimate::at(const Method& method, double alpha, const Job& job) const {
    return along(method, {&alpha, 1}, job).front();
}

std::optional<SnapshotPoint> SystemEstimate::optimum(const Method& method, double nearAlpha,
                                                     const Job& job) const {
    // A slab's layers are the same at every α, and could hide the minimum in rounding.
    const SystemEstimate bare{ensemble, padded};
    for (int move = 0; move < 5; ++move) {
        const std::vector<SnapshotPoint> scan = bare.along(method, alphasAround(nearAlpha, 1.02, 12), job);
        const auto lowest = std::ranges::min_element(scan, {}, totalOrInfinity);
        if (!lowest->errors)
            break;
        nearAlpha = lowest->alpha;
        if (lowest == scan.begin() || std::next(lowest) == scan.end())
            continue;
        if (!std::prev(lowest)->errors || !std::next(lowest)->errors)
            break;
        const std::vector<SnapshotPoint> fine = bare.along(method, alphasAround(nearAlpha, 1.001, 20), job);
        return at(method, std::ranges::min(fine, {}, totalOrInfinity).alpha, job);
    }
    return std::nullopt;
}

double SystemEstimate::realFactor(const Method& method, double alpha, const Job& job) const {
    return padded.realFactor(method.cutoff, alpha, job) / slabExcess(ensemble, method, method.cutoff);
}

double SystemEstimate::meshFactor(const Method& method, double alpha, const Job& job) const {
    return padded.meshFactor(withoutSlab(method), alpha, job) / slabExcess(ensemble, method, 1 / alpha);
}

} // namespace p3m
