#include "core/teaching/mesh_response.h"

#include "core/estimate/analytic.h"
#include "core/estimate/full.h"
#include "core/mesh/influence.h"

#include <numbers>

namespace p3m {

double longRangeShare(double waveNumber, double alpha) {
    return std::exp(-squared(waveNumber / (2 * alpha)));
}

double aliasedShare(int order, double overNyquist) {
    constexpr int aliases = 20; // beyond them the sum is an integral
    const double x = overNyquist / 2;
    const double power = 2.0 * order;
    double overOwn = 2 * (aliases + 0.5) * std::pow(x / (aliases + 0.5), power) / (power - 1);
    for (int m = 1; m <= aliases; ++m)
        overOwn += std::pow(x / (m + x), power) + std::pow(x / (m - x), power);
    return std::sqrt(overOwn / (1 + overOwn));
}

InfluenceComparison compareInfluences(const Ensemble& ensemble, const Method& method, double alpha,
                                      const Job& job) {
    const Cell& cell = ensemble.cell;
    std::size_t axis = 0;
    for (const std::size_t other : {1, 2})
        if (cell.edge(other) / method.mesh[other] > cell.edge(axis) / method.mesh[axis])
            axis = other;
    const double longestWave = 2 * std::numbers::pi / cell.width(axis);
    InfluenceComparison result{.nyquist = longestWave * method.mesh[axis] / 2};
    std::vector<std::array<int, 3>> modes;
    for (int index = 1; 2 * index < method.mesh[axis]; index += 1 + method.mesh[axis] / 512) {
        modes.emplace_back()[axis] = index;
        result.waveNumbers.push_back(index * longestWave);
    }
    const auto profileOf = [&](const Method& variant) {
        InfluenceProfile profile{.meshError = FullEstimate(ensemble, variant).at(alpha, job)};
        for (const auto& mode : modes)
            profile.values.push_back(influenceAt(cell, variant, alpha, mode));
        return profile;
    };

    Method optimal = method;
    optimal.influence = Influence::standard;
    if (recordOf(method.scheme).influence ==
        InfluenceFormula::splineModuli) // the same differentiation, with a free choice of G
        optimal.scheme = Scheme::ad;
    Method plain = optimal;
    plain.influence = Influence::plain;
    result.plain = profileOf(plain);
    result.optimal = profileOf(optimal);
    if (method != plain && method != optimal)
        result.inUse = profileOf(method);
    return result;
}

double analyticSeries(int order, double spacingTimesAlpha) {
    double sum = 0;
    for (int term = order - 1; term >= 0; --term)
        sum = sum * squared(spacingTimesAlpha) + errorCoefficient(order, term);
    return sum;
}

} // namespace p3m
