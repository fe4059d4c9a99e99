#include "core/snapshot/real_space_tail.h"

#include "core/estimate/real_space.h"
#include "core/snapshot/log_grid.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace p3m::snapshot {
namespace {

constexpr double usualTailDecay = 4;
constexpr double longTailDecay = 16;

double radiusAfterDecay(double cutoff, double alpha, double decay) {
    return std::sqrt(squared(cutoff) + decay / squared(alpha));
}

/// The rms of the real-space force, Eq. (2), from the pairs within the shell.
double rmsForceFrom(const Surroundings& surroundings, const Shell& shell, double alpha, const Job& job) {
    constexpr double pairBudget = 5e5;
    constexpr int steps = 128;
    std::array<double, steps + 2> screening{}; // the pair force over Coulomb's
    for (std::size_t step = 0; step < screening.size(); ++step) {
        const double x = alpha * std::lerp(shell.inner, shell.outer, static_cast<double>(step) / steps);
        screening[step] = std::erfc(x) + 2 * std::numbers::inv_sqrtpi * x * std::exp(-x * x);
    }
    const double start = shell.inner / shell.outer;
    const double stepsPerLength = steps / (1 - start);

    const Sample& sample = surroundings.sampleWithin(shell.outer, pairBudget);
    const Probes& probes = sample.probes;
    std::vector<Vec3> forces(probes.size());
    sample.forEach(shell, job, [&](std::size_t probe, const Neighbours& found) {
        Vec3 field;
        for (std::size_t index = 0; index < found.size(); ++index) {
            const double distance = found.scale * found.distance[index];
            const double place = (distance - start) * stepsPerLength;
            const int step = std::min(static_cast<int>(place), steps);
            const double share = screening[step] + (place - step) * (screening[step + 1] - screening[step]);
            field -= found.charge[index] * share / (distance * distance * distance) * found.position(index);
        }
        forces[probe] = probes.alone.charges[probe] / squared(shell.outer) * field;
    });
    return std::sqrt(probes.meanSquare(std::move(forces)));
}

} // namespace

double tailEnd(double cutoff, double alpha) {
    return radiusAfterDecay(cutoff, alpha, usualTailDecay);
}

double alphaWithTailEnd(double cutoff, double radius) {
    return std::sqrt(usualTailDecay / (squared(radius) - squared(cutoff)));
}

double logRealSpaceFactor(const Surroundings& surroundings, double cutoff, double alpha, const Job& job) {
    // Past this the error is below 1e-60 of the force, and its square soon underflows.
    constexpr double largestArgument = 12;
    alpha = std::min(alpha, largestArgument / cutoff);
    const auto randomBeyond = [&](double radius) {
        return exactRealSpaceError(surroundings.ensemble(), radius, alpha);
    };
    // The charges further out count as random. Where they would then matter, as around a droplet or in a
    // crystal, the sum goes further.
    double end = tailEnd(cutoff, alpha);
    double summed = rmsForceFrom(surroundings, {cutoff, end}, alpha, job);
    if (summed < 5 * randomBeyond(end)) {
        end = std::max(
            end, std::min(radiusAfterDecay(cutoff, alpha, longTailDecay), surroundings.largestRadius()));
        summed = rmsForceFrom(surroundings, {cutoff, end}, alpha, job);
    }
    return logFactorOf(std::hypot(summed, randomBeyond(end)), randomBeyond(cutoff));
}

} // namespace p3m::snapshot
