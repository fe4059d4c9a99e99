#pragma once

#include "core/mesh/alias_sums.h"
#include "core/mesh/method.h"
#include "core/support/simd.h"

#include <span>
#include <vector>

namespace p3m {

/// All that the sums over modes need of one axis and that does not depend on α, at chosen wave numbers.
/// One array for each quantity, padded for SIMD by repeating the last wave number.
struct ModeAxis {
    /// Σ_m (x + m)^n · U_m²/U_0².
    struct Moment {
        simd::AlignedDoubles central;
        simd::AlignedDoubles even;
        simd::AlignedDoubles odd;
        AliasSum operator[](std::size_t node) const { return {central[node], even[node], odd[node]}; }
    };

    /// The indices lie within ±M/2, and need not be whole.
    ModeAxis(const Cell& cell, const Method& method, std::size_t axis, std::span<const double> indices);

    std::size_t count;               ///< without the padding
    Vec3 period;                     ///< the wave vector from one alias to the next, 2π/h long
    simd::AlignedDoubles x;          ///< index / M
    simd::AlignedDoubles derivative; ///< see AxisDerivative
    simd::AlignedDoubles deficit;
    simd::AlignedDoubles inverseWindow; ///< 1/U_0²
    /// This axis's factor of G·U_0²/φ, less 1, for the influence functions that factorise.
    simd::AlignedDoubles gain;
    std::array<Moment, 3> moments; ///< n = 1 and 2 only for analytic differentiation
};

using ModeAxes = std::array<ModeAxis, 3>;

} // namespace p3m
