#include "core/forces/radial_bins.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace p3m {
namespace {

/// α times a bin's width. Eight terms then err by 1e-14 of the Coulomb force.
constexpr double widestBin = 0.1;

using BinValues = std::array<double, RadialBins::terms>;

const BinValues& binNodes() {
    static const BinValues nodes = [] {
        BinValues chebyshev{};
        for (std::size_t node = 0; node < chebyshev.size(); ++node)
            chebyshev[node] =
                std::cos(std::numbers::pi * (static_cast<double>(node) + 0.5) / RadialBins::terms);
        return chebyshev;
    }();
    return nodes;
}

/// Appends the polynomial through these values at binNodes(), by Björck and Pereyra's method.
void appendInterpolant(BinValues values, simd::AlignedDoubles& coefficients) {
    const BinValues& nodes = binNodes();
    for (std::size_t level = 1; level < values.size(); ++level)
        for (std::size_t node = values.size() - 1; node >= level; --node)
            values[node] = (values[node] - values[node - 1]) / (nodes[node] - nodes[node - level]);
    for (std::size_t level = values.size() - 1; level-- > 0;)
        for (std::size_t node = level; node + 1 < values.size(); ++node)
            values[node] -= nodes[level] * values[node + 1];
    coefficients.insert(coefficients.end(), values.begin(), values.end());
}

std::size_t binsFor(double length, double alpha) {
    return static_cast<std::size_t>(std::ceil(length * alpha / widestBin));
}

} // namespace

double RadialBins::wideningFor(double tolerance) {
    // A looser tolerance allows wider bins, but only threefold: beyond that, the tiny pairs far outside the
    // cutoff would lose their digits.
    return std::clamp(std::pow(tolerance / 1e-14, 1.0 / terms), 1.0, 3.0);
}

RadialBins::RadialBins(double innerRadius, double outerRadius, double largestAlpha)
    : cutoff(std::min(innerRadius, outerRadius)), radius(outerRadius),
      innerCount(binsFor(cutoff, largestAlpha)), outerCount(binsFor(radius - cutoff, largestAlpha)),
      innerWidth(cutoff / static_cast<double>(innerCount)),
      outerWidth(outerCount > 0 ? (radius - cutoff) / static_cast<double>(outerCount) : innerWidth) {}

std::size_t RadialBins::countWithin(double distance) const {
    const double outer = std::ceil(std::max(distance - cutoff, 0.0) / outerWidth);
    return innerCount + std::min(static_cast<std::size_t>(outer), outerCount);
}

double RadialBins::lowerEdge(std::size_t bin) const {
    return bin < innerCount ? static_cast<double>(bin) * innerWidth
                            : cutoff + static_cast<double>(bin - innerCount) * outerWidth;
}

Screening::Screening(const RadialBins& bins, double alpha, double radius)
    : binCount(bins.countWithin(radius)) {
    for (std::size_t bin = 0; bin < binCount; ++bin) {
        BinValues forceValues{};
        BinValues energyValues{};
        for (std::size_t node = 0; node < RadialBins::terms; ++node) {
            const double x =
                alpha * std::lerp(bins.lowerEdge(bin), bins.lowerEdge(bin + 1), (1 + binNodes()[node]) / 2);
            energyValues[node] = std::erfc(x);
            forceValues[node] = energyValues[node] + 2 * std::numbers::inv_sqrtpi * x * std::exp(-x * x);
        }
        appendInterpolant(forceValues, force);
        appendInterpolant(energyValues, energy);
    }
}

} // namespace p3m
