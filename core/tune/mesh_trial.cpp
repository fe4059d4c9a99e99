#include "core/tune/mesh_trial.h"

#include "core/estimate/real_space.h"
#include "core/tune/rounding.h"

#include <boost/math/tools/minima.hpp>

#include <algorithm>
#include <limits>

namespace p3m {
namespace {

/// The ladder of α falls from the highest allowed, at step 0, by this much in ln α a step.
constexpr double alphaLadderPitch = 0.12;
constexpr int lowestLadderStep = -160;
constexpr double noCutoff = std::numeric_limits<double>::infinity();

/// Within the range where logarithms are finite. What is not a number counts as a huge error.
double boundedError(double error) {
    return std::isnan(error) ? 1e300 : std::clamp(error, 1e-300, 1e300);
}

} // namespace

MeshTrial::MeshTrial(const SearchSpace& space, const MeshSize& mesh, int order, Precision precision)
    : space_(space), highestAlpha_(highestAlphaOf(space, mesh)), shortestCutoff_(shortestCutoffOf(space)),
      longestCutoff_(longestCutoffOf(space)),
      estimate_(space.ensemble, space.methodWith(mesh, order, longestCutoff_), precision) {}

double MeshTrial::meshErrorAt(double alpha, const Job& job) const {
    job.throwIfCancelled();
    return boundedError(estimate_.at(alpha, job));
}

double MeshTrial::totalAt(double cutoff, double alpha, const Calibration& calibration, const Job& job) const {
    return boundedError(std::hypot(calibration.real * exactRealSpaceError(space_.ensemble, cutoff, alpha),
                                   calibration.mesh * meshErrorAt(alpha, job)));
}

double MeshTrial::alphaOfStep(int step) const {
    return highestAlpha_ * std::exp(alphaLadderPitch * step);
}

double MeshTrial::errorOfStep(int step, const Job& job) {
    if (!ladder_.contains(step))
        ladder_[step] = meshErrorAt(alphaOfStep(step), job);
    return ladder_[step];
}

int MeshTrial::lastStepWithin(double budget, int start, const Job& job) {
    // Neither end is evaluated: the first counts as within the budget, and the second as beyond it.
    int within = lowestLadderStep;
    int beyond = 1;
    int step = std::clamp(start, within + 1, beyond - 1);
    for (int stride = 1; beyond - within > 1; stride *= 2) {
        const bool passes = errorOfStep(step, job) <= budget;
        (passes ? within : beyond) = step;
        step += passes ? stride : -stride;
        if (step <= within || step >= beyond)
            step = within + (beyond - within) / 2;
    }
    return within;
}

double MeshTrial::cutoffFor(double target, double alpha, double meshError,
                            const Calibration& calibration) const {
    const double meshShare = squared(calibration.mesh * meshError / target);
    if (meshShare >= 1)
        return noCutoff;
    const double budget = target * std::sqrt(1 - meshShare) / calibration.real;
    const auto passes = [&](double cutoff) {
        return exactRealSpaceError(space_.ensemble, cutoff, alpha) <= budget;
    };
    if (!passes(longestCutoff_))
        return noCutoff;
    if (passes(shortestCutoff_))
        return shortestCutoff_;
    double failing = shortestCutoff_;
    double passing = longestCutoff_;
    while (passing > 1.0003 * failing) {
        const double middle = std::sqrt(failing * passing);
        (passes(middle) ? passing : failing) = middle;
    }
    return passing;
}

std::optional<Balance> MeshTrial::sketch(double target, const Calibration& calibration, int& step,
                                         const Job& job) {
    Balance best{.cutoff = noCutoff, .total = target};
    const auto consider = [&](double alpha, double meshError) {
        if (const double cutoff = cutoffFor(target, alpha, meshError, calibration); cutoff < best.cutoff)
            best = {cutoff, alpha, target};
    };
    if (space_.alpha) {
        if (*space_.alpha <= highestAlpha_ || space_.mesh)
            consider(*space_.alpha, meshErrorAt(*space_.alpha, job));
    } else {
        // Between two steps the mesh error is a power of α, which tells the α for any share of the target.
        const double budget = target / calibration.mesh;
        step = std::min(lastStepWithin(budget, step, job), -1);
        const double below = errorOfStep(step, job);
        const double power = std::max(std::log(errorOfStep(step + 1, job) / below) / alphaLadderPitch, 0.25);
        for (const double share : {0.98, 0.95, 0.92, 0.88, 0.83, 0.77, 0.7, 0.6, 0.45, 0.25})
            consider(std::min(highestAlpha_, alphaOfStep(step) * std::pow(share * budget / below, 1 / power)),
                     share * budget);
    }
    return best.cutoff < noCutoff ? std::optional(best) : std::nullopt;
}

Balance MeshTrial::settle(const Balance& sketched, double target, const Calibration& calibration,
                          const Job& job) const {
    const Balance first = bestAt(sketched.cutoff, calibration, job);
    if (space_.cutoff)
        return first;
    const double needed = cutoffFor(target, first.alpha, meshErrorAt(first.alpha, job), calibration);
    if (needed >= longestCutoff_)
        return bestAt(longestCutoff_, calibration, job);
    const double cutoff = std::min(roundedUp(needed, 3), longestCutoff_);
    const Balance kept{cutoff, first.alpha, totalAt(cutoff, first.alpha, calibration, job)};
    if (std::abs(cutoff / sketched.cutoff - 1) < 0.02)
        return kept;
    const Balance moved = bestAt(cutoff, calibration, job);
    return moved.total < kept.total ? moved : kept;
}

Balance MeshTrial::bestAt(double cutoff, const Calibration& calibration, const Job& job) const {
    if (space_.alpha)
        return {cutoff, *space_.alpha, totalAt(cutoff, *space_.alpha, calibration, job)};
    // The variable is ln(α·cutoff), so that the search is the same in any unit of length.
    const auto logTotal = [&](double reach) {
        return std::log(totalAt(cutoff, std::exp(reach) / cutoff, calibration, job));
    };
    const double top = std::log(std::min(highestAlpha_ * cutoff, 12.0));
    const double bottom = std::min(top - 3, std::log(0.1));
    std::uintmax_t evaluations = 40;
    const double reach = boost::math::tools::brent_find_minima(logTotal, bottom, top, 10, evaluations).first;
    const double alpha = rounded(std::exp(reach) / cutoff, 4);
    return {cutoff, alpha, totalAt(cutoff, alpha, calibration, job)};
}

} // namespace p3m
