#pragma once

#include <algorithm>
#include <cmath>

namespace p3m::snapshot {

/// The values unit·2^(node/nodesPerOctave). Factors are computed at these alone and interpolated between
/// them, so that none depends on what else was asked.
struct LogGrid {
    double unit;
    int nodesPerOctave;

    double at(int node) const { return unit * std::exp2(1.0 * node / nodesPerOctave); }
    int nodeBelow(double value) const { return static_cast<int>(std::floor(placeOf(value))); }

    /// Between the two nodes around the value, and straight in its logarithm.
    template <class ValueAtNode>
    double interpolate(double value, const ValueAtNode& valueAt) const {
        const int below = nodeBelow(value);
        return std::lerp(valueAt(below), valueAt(below + 1), placeOf(value) - below);
    }

private:
    double placeOf(double value) const { return nodesPerOctave * std::log2(value / unit); }
};

/// What is interpolated: the logarithm of an error over that of random charges. It is always finite.
inline double logFactorOf(double error, double randomError) {
    constexpr double smallestFactor = 1e-30;
    return std::log(std::max(smallestFactor, error / randomError));
}

} // namespace p3m::snapshot
