#pragma once

#include "core/support/simd.h"

#include <bit>
#include <cmath>
#include <cstdint>

// Functions without branches or calls, so that a loop over them vectorises.
namespace p3m::simd {

P3M_KERNELS_BEGIN

/// Adding this rounds to the nearest integer, and leaves that in the low bits.
inline constexpr double roundingShift = 0x1.8p52;

/// For 0 ≤ value < 2³². Unlike a cast, it vectorises on every instruction set.
inline std::uint64_t nearestWhole(double value) {
    return std::bit_cast<std::uint64_t>(value + roundingShift) & 0xFFFFFFFF;
}

/// 1 if a < b and else 0, from the sign bit and so with no branch.
inline double isBelow(double a, double b) {
    return 0.5 - std::copysign(0.5, a - b);
}

/// exp(−x) for x ≥ 0, to rounding, and 0 from 700 on.
inline double expNegative(double x) {
    constexpr double ln2High = 0x1.62e42fee00000p-1;
    constexpr double ln2Low = 0x1.a39ef35793c76p-33;
    const double shifted = roundingShift - x * 1.4426950408889634;
    const double powerOfTwo = shifted - roundingShift;
    const double r = (-x - powerOfTwo * ln2High) - powerOfTwo * ln2Low;
    // The Taylor series on |r| ≤ ln 2 / 2, in Estrin's order for a short chain of dependencies.
    const double r2 = r * r;
    const double r4 = r2 * r2;
    const double low = r + r2 * (1.0 / 2 + r * (1.0 / 6));
    const double middle = (1.0 / 24 + r * (1.0 / 120)) + r2 * (1.0 / 720 + r * (1.0 / 5040));
    const double high = (1.0 / 40320 + r * (1.0 / 362880)) + r2 * (1.0 / 3628800 + r * (1.0 / 39916800));
    const double series = 1 + (low + r4 * (middle + r4 * (high + r4 * (1.0 / 479001600))));
    const double scale = std::bit_cast<double>((std::bit_cast<std::uint64_t>(shifted) + 1023) << 52);
    return x < 700 ? series * scale : 0.0;
}

/// erfc(x)·exp(x²) for x ≥ 0, such that erfc errs by less than 1e-14. It has the form of Abramowitz and
/// Stegun's 7.1.26, with more terms. They are a minimax fit of erfc from 0 to 6.2, where that vanishes.
inline double scaledErfc(double x) {
    const double t = 1 / (1 + 0.3125 * x);
    const double t2 = t * t;
    const double t4 = t2 * t2;
    const double low = (0.0004685200994191631 + t * 0.16886167416584316) +
                       t2 * (0.22973924677402466 - t * 0.05964383553170994);
    const double middle =
        (0.7827025723224372 - t * 1.0605633184436274) + t2 * (1.5715482719132898 - t * 1.013839658055398);
    const double high =
        (0.23215925772983978 + t * 0.45978901878315653) + t2 * (t * 0.16002505607040005 - 0.4501548868454165);
    return low + t4 * (middle + t4 * (high - t4 * 0.021091918982261978));
}

P3M_KERNELS_END

} // namespace p3m::simd
