#pragma once

#include "core/system/units.h"

#include <array>
#include <string_view>

namespace p3m {

/// What an error is about. The pressure is the isotropic one, a third of the virial's trace over the volume.
enum class Quantity { force, energy, pressure };
inline constexpr std::array allQuantities{Quantity::force, Quantity::energy, Quantity::pressure};

std::string_view nameOf(Quantity quantity);
Quantity parseQuantity(std::string_view name);

std::string_view unitOf(Quantity quantity, const Units& units);
/// The numerics give a pressure as an energy over a volume. This factor turns their result into unitOf().
inline double unitFactorOf(Quantity quantity, const Units& units) {
    return quantity == Quantity::pressure ? units.pressureFactor : 1;
}

/// A pair exactly one cutoff apart lies beyond it, such as a charge and its image when the cutoff is an edge.
/// Pairs count as within if they are closer than this, so that rounding does not decide.
constexpr double justBelow(double cutoff) {
    return (1 - 1e-13) * cutoff;
}

/// What the pair energy does at the cutoff. Neither the forces nor the pressure depend on it.
enum class CutoffShift {
    truncated, ///< it jumps to 0
    shifted,   ///< it is lowered by its value there, as GROMACS does by default
};

} // namespace p3m
