#pragma once

#include "core/system/vec3.h"

#include <numbers>

namespace p3m {

/// What two unit charges feel, and the parts of it that Ewald's method gives to each sum.
struct CoulombSplit {
    double whole = 0;
    double shortRange = 0; ///< summed over pairs, and dropped beyond the cutoff
    double longRange = 0;  ///< smooth, and left to the mesh
};

/// 1/r = erfc(αr)/r + erf(αr)/r.
inline CoulombSplit splitPotential(double distance, double alpha) {
    return {1 / distance, std::erfc(alpha * distance) / distance, std::erf(alpha * distance) / distance};
}

/// The same for the force, 1/r².
inline CoulombSplit splitForce(double distance, double alpha) {
    const double x = alpha * distance;
    const double gaussian = 2 * std::numbers::inv_sqrtpi * x * std::exp(-x * x);
    const double whole = 1 / squared(distance);
    return {whole, whole * (std::erfc(x) + gaussian), whole * (std::erf(x) - gaussian)};
}

} // namespace p3m
