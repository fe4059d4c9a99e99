#include "core/estimate/layers.h"

#include "core/estimate/slab_profile.h"
#include "core/mesh/lateral_waves.h"
#include "core/mesh/slab_geometry.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <numbers>

namespace p3m {
namespace {

/// Σ term(k) over the lateral wave vectors that ELC leaves, for a term that falls at least as exp(−2kg).
template <class Term>
double sumBeyondElc(const Cell& cell, const Slab& slab, double gap, const Term& term) {
    const double area = baseArea(cell);
    const double first = slab.elcWaveNumber.value_or(0);
    const double last = first + shortestLateralWave(cell) + 15 / gap;
    // Past the first few thousand, the waves lie so close that they are a continuum.
    const double dense = std::min(last, 300 / std::sqrt(area));
    double sum = 0;
    if (first < dense)
        for (const LateralWave& wave : lateralWaves(cell, first, dense))
            sum += 2 * term(wave.length);
    if (const double from = std::max(first, dense); from < last) {
        constexpr int steps = 1000; // of the midpoint rule, even in log k
        const double step = std::log(last / from) / steps;
        for (int index = 0; index < steps; ++index) {
            const double wave = from * std::exp((index + 0.5) * step);
            sum += area / (2 * std::numbers::pi) * squared(wave) * step * term(wave);
        }
    }
    return sum;
}

/// p: the mean of exp(−2k·depth) below the upper face, times that above the lower face.
double faceOverlap(double wave, double filled) {
    const double exponent = 2 * wave * filled;
    return exponent > 0 ? squared(std::expm1(-exponent) / exponent) : 1;
}

/// The first whole number from `low` to `high` that passes, given that all after it do too.
template <class Test>
std::optional<double> firstPassing(double low, double high, const Test& passes) {
    double failing = low - 1;
    double passing = low;
    while (!passes(passing)) {
        if (passing >= high)
            return std::nullopt;
        failing = passing;
        passing = std::min(2 * passing, high);
    }
    while (passing - failing > 1) {
        const double middle = std::floor((failing + passing) / 2);
        (passes(middle) ? passing : failing) = middle;
    }
    return passing;
}

} // namespace

double layerError(const Ensemble& ensemble, const Slab& slab) {
    requireValid(ensemble.charges);
    const SlabProfile profile(ensemble, slab);
    const double sum = sumBeyondElc(ensemble.cell, slab, profile.gap(), [&](double wave) {
        return squared(layerWeight(wave, profile.gap(), profile.period)) * faceOverlap(wave, profile.filled);
    });
    const ChargeSums& charges = ensemble.charges;
    const double overPairs = std::max(squared(charges.squares) - charges.fourthPowers, 0.0); // Σq²q′²
    return ensemble.prefactor * 4 * std::numbers::pi / baseArea(ensemble.cell) * std::sqrt(overPairs) *
           std::sqrt(sum / static_cast<double>(charges.charged));
}

std::optional<double> smallestElcWaveNumber(const Ensemble& ensemble, double factor, double budget) {
    requirePositive(budget, "The error allowed for the image layers");
    if (layerError(ensemble, {factor}) <= budget)
        return std::nullopt;
    const double step = std::pow(10.0, std::floor(std::log10(shortestLateralWave(ensemble.cell))) - 2);
    // The error underflows long before the last step, so some step passes.
    const std::optional<double> steps = firstPassing(100, 1e15, [&](double candidate) {
        return layerError(ensemble, {factor, candidate * step}) <= budget;
    });
    return rounded(steps.value_or(1e15) * step, 15);
}

} // namespace p3m
