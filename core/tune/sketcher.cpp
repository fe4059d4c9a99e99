#include "core/tune/sketcher.h"

#include "core/mesh/self_force.h"

#include <algorithm>

namespace p3m {
namespace {

/// A ladder falls from the highest α allowed, at step 0, by this much in ln α a step.
constexpr double ladderPitch = 0.12;
constexpr int lowestLadderStep = -160;
/// With this many points on every axis, the sum over modes is an integral for any α that tuning ends at.
constexpr int continuumMeshCount = 20;
constexpr int standInMeshCount = 512;

/// The even spacing with the same error: each axis adds about h^2P to its square.
double equivalentSpacing(const Cell& cell, const MeshSize& mesh, int order) {
    const double largest = largestSpacing(cell, mesh);
    double mean = 0;
    for (std::size_t axis = 0; axis < 3; ++axis)
        mean += std::pow(cell.edge(axis) / mesh[axis] / largest, 2 * order) / 3;
    return largest * std::pow(mean, 0.5 / order);
}

} // namespace

double Sketcher::ScaledLadder::alphaAt(int step) const {
    return topAlpha * std::exp(ladderPitch * step);
}

double Sketcher::ScaledLadder::errorAt(int step, const Job& job) const {
    if (!ladder.rungs.contains(step)) {
        const double alpha = ladder.topAlpha * std::exp(ladderPitch * step);
        const double whole = ladder.estimate.at(alpha, job);
        const double selfForce = hasSelfForce ? ladder.estimate.selfForceError(alpha, job) : 0;
        ladder.rungs[step] = {std::sqrt(std::max(0.0, squared(whole) - squared(selfForce))), selfForce};
    }
    const Rung& rung = ladder.rungs[step];
    return Balance{.mesh = std::hypot(scale.pairs * rung.pairs, scale.selfForce * rung.selfForce)}.total();
}

int Sketcher::ScaledLadder::lastStepWithin(double budget, int start, const Job& job) const {
    // Neither end is evaluated: the first counts as within the budget, and the second as beyond it.
    int within = lowestLadderStep;
    int beyond = 0;
    int step = std::clamp(start, within + 1, beyond - 1);
    // High steps have many aliases and are slow to evaluate, so the way up is taken in short strides.
    for (int stride = 1; beyond - within > 1; stride *= 2) {
        const bool passes = errorAt(step, job) <= budget;
        (passes ? within : beyond) = step;
        step += passes ? std::min(stride, 1 - step / 4) : -stride;
        if (step <= within || step >= beyond)
            step = within + (beyond - within) / 2;
    }
    return within;
}

Sketcher::ScaledLadder Sketcher::ladderFor(const MeshSize& mesh, int order) {
    const Ensemble& ensemble = space_.ensemble;
    const auto ladderOf = [&](const Ensemble& system, const MeshSize& points, const MeshSize& key,
                              double topAlpha) -> Ladder& {
        if (!ladders_.contains({order, key}))
            ladders_.emplace(
                std::pair(order, key),
                Ladder{{system, space_.methodWith(points, order, 1), Precision::rough}, topAlpha});
        return ladders_.at({order, key});
    };
    const double highestAlpha = highestAlphaOf(space_, mesh);
    if (space_.mesh || std::ranges::min(mesh) < continuumMeshCount)
        return {ladderOf(ensemble, mesh, mesh, highestAlpha), highestAlpha};

    // The stand-in has spacing 1. At fixed hα, Q goes as 1/h and a self-force as 1/h².
    const double edge = standInMeshCount;
    const Ensemble standIn{Cell(CellShape{{edge, edge, edge}, ensemble.cell.shape().angles}),
                           ensemble.charges, ensemble.prefactor};
    const SelfForceHandling handling = selfForceHandlingOf(space_.methodWith(mesh, order, 1));
    const double reach = highestAlpha * largestSpacing(ensemble.cell, mesh);
    const double spacing = equivalentSpacing(ensemble.cell, mesh, order);
    return {ladderOf(standIn, {standInMeshCount, standInMeshCount, standInMeshCount}, {}, reach),
            reach / spacing,
            {ensemble.forceErrorOf(1 / spacing) / standIn.forceErrorOf(1), 1 / squared(spacing)},
            handling == SelfForceHandling::kept || handling == SelfForceHandling::axisHarmonicsSubtracted};
}

std::optional<Balance> Sketcher::sketch(const MeshSize& mesh, int order, double target,
                                        const Calibration& calibration, const Job& job) {
    job.throwIfCancelled();
    const ScaledLadder scaled = ladderFor(mesh, order);
    const double highestAlpha = highestAlphaOf(space_, mesh);
    Balance best{.cutoff = unbounded};
    const auto consider = [&](double alpha, double meshError) {
        if (const double cutoff = cutoffs_.neededFor(target, alpha, meshError, calibration);
            cutoff < best.cutoff)
            best = {cutoff, alpha};
    };
    // Between two steps, the mesh error is a power of α.
    const auto powerAbove = [&](int step) {
        return std::log(scaled.errorAt(step + 1, job) / scaled.errorAt(step, job)) / ladderPitch;
    };
    if (!space_.alpha) {
        const double budget = target / calibration.mesh;
        int& step = latestSteps_.try_emplace(order, -10).first->second;
        step = scaled.lastStepWithin(budget, step, job);
        const double room = budget / scaled.errorAt(step, job);
        const double power = std::max(powerAbove(step), 0.25);
        for (const double share : {0.98, 0.96, 0.94, 0.91, 0.88, 0.84, 0.8, 0.75, 0.68, 0.6, 0.45, 0.25}) {
            const double rise =
                std::min(std::pow(share * room, 1 / power), highestAlpha / scaled.alphaAt(step));
            consider(rise * scaled.alphaAt(step), std::pow(rise, power) * scaled.errorAt(step, job));
        }
    } else if (space_.mesh) {
        consider(*space_.alpha, scaled.ladder.estimate.at(*space_.alpha, job));
    } else if (*space_.alpha <= highestAlpha) {
        const int step =
            static_cast<int>(std::floor(std::log(*space_.alpha / scaled.topAlpha) / ladderPitch));
        consider(*space_.alpha, scaled.errorAt(step, job) *
                                    std::pow(*space_.alpha / scaled.alphaAt(step), powerAbove(step)));
    }
    return best.cutoff < unbounded ? std::optional(best) : std::nullopt;
}

} // namespace p3m
