#pragma once

#include "core/support/simd_functions.h"

#include <array>

namespace p3m {

/// Shells of distance, so narrow that within each the screening at every α is a short polynomial, to
/// rounding. One boundary lies at the cutoff.
struct RadialBins {
    /// The coefficients of each polynomial, which is in a t that runs from −1 to 1 across the bin.
    static constexpr std::size_t terms = 8;

    /// How many times wider the bins may be if the screening may err by this much.
    static double wideningFor(double tolerance);

    RadialBins(double innerRadius, double outerRadius, double largestAlpha);

    std::size_t count() const { return innerCount + outerCount; }
    /// The bins that are needed out to this distance.
    std::size_t countWithin(double distance) const;
    double lowerEdge(std::size_t bin) const;

    struct Place {
        double bin;
        double t;
    };
    /// `inner` is 1 for a pair within the cutoff, and else 0. A loop over this vectorises.
    [[gnu::always_inline]] Place placeOf(double distance, double inner) const {
        const double inZone =
            inner * distance * innerDensity + (1 - inner) * std::abs(distance - cutoff) * outerDensity;
        // The nudges keep rounding from carrying a pair out of its zone.
        const double binInZone =
            (inZone * (1 - 1e-9) - (0.5 - 1e-11) + simd::roundingShift) - simd::roundingShift;
        return {binInZone + (1 - inner) * static_cast<double>(innerCount), 2 * (inZone - binInZone) - 1};
    }

    /// t, t² and t⁴ of many pairs.
    template <std::size_t Pairs>
    struct Powers {
        void set(std::size_t pair, double t) {
            values[0][pair] = t;
            values[1][pair] = t * t;
            values[2][pair] = (t * t) * (t * t);
        }
        std::array<double, 3> of(std::size_t pair) const {
            return {values[0][pair], values[1][pair], values[2][pair]};
        }
        alignas(64) std::array<std::array<double, Pairs>, 3> values{};
    };

    /// Calls visit(n, register) with t^n, t^(n+1), … until all terms are covered.
    template <class Register, class Visit>
    [[gnu::always_inline]] static void forEachPower(const std::array<double, 3>& t, const Visit& visit) {
        // t^n is the product of t, t² and t⁴ by the bits of n.
        for (std::size_t term = 0; term < terms; term += Register::width) {
            auto powers =
                typename Register::Pack{} + ((term & 2) != 0 ? t[1] : 1) * ((term & 4) != 0 ? t[2] : 1);
            Register::template scaleLanesWithBit<1>(powers, t[0]);
            Register::template scaleLanesWithBit<2>(powers, t[1]);
            Register::template scaleLanesWithBit<4>(powers, t[2]);
            visit(term, powers);
        }
    }

    double cutoff;
    double radius;
    std::size_t innerCount;
    std::size_t outerCount;
    double innerWidth;
    double outerWidth;
    double innerDensity = 1 / innerWidth;
    double outerDensity = 1 / outerWidth;
};

/// What the real-space part keeps of the Coulomb force and energy, as polynomials bin after bin.
struct Screening {
    Screening(const RadialBins& bins, double alpha, double radius);

    std::size_t binCount;
    simd::AlignedDoubles force;  ///< erfc(αr) + 2αr·exp(−α²r²)/√π
    simd::AlignedDoubles energy; ///< erfc(αr)
};

} // namespace p3m
