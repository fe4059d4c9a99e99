#include "tests/bench/engines/weight_fit.h"

#include "core/tune/cost.h"

#include <cstdio>

namespace p3m::bench {
namespace {

/// The rms of ln(model/time) about its mean, since the speed of the machine does not move a choice.
double scatterOf(const Work& weights, const std::vector<TimedWork>& timings) {
    double mean = 0;
    double meanSquare = 0;
    for (const auto& [work, seconds] : timings) {
        const double misfit = std::log(costOf(work, weights).total() / seconds);
        mean += misfit / static_cast<double>(timings.size());
        meanSquare += squared(misfit) / static_cast<double>(timings.size());
    }
    return std::sqrt(meanSquare - squared(mean));
}

} // namespace

void fitWeights(Work& weights, const std::vector<Term>& terms, const std::vector<TimedWork>& timings) {
    // Coordinate descent: each weight in turn takes its best value, given the others.
    for (int sweep = 0; sweep < 20'000; ++sweep)
        for (const Term& named : terms) {
            const auto term = named.weight;
            double slope = 0;
            double curvature = 0;
            for (const auto& [work, seconds] : timings) {
                slope += (costOf(work, weights).total() / seconds - 1) * work.*term / seconds;
                curvature += squared(work.*term / seconds);
            }
            weights.*term = std::max(0.0, weights.*term - slope / curvature);
        }
}

void printWeights(const Work& fitted, const Work& shipped, const std::vector<Term>& terms,
                  const std::vector<TimedWork>& timings) {
    std::printf("%-18s %12s %12s\n", "weight", "fitted, ns", "shipped, ns");
    for (const auto& [name, weight] : terms)
        std::printf("%-18s %12.3g %12.3g\n", name, 1e9 * fitted.*weight, 1e9 * shipped.*weight);
    std::printf("%-18s %11.0f%% %11.0f%%\n", "rms scatter", 100 * scatterOf(fitted, timings),
                100 * scatterOf(shipped, timings));
}

} // namespace p3m::bench
