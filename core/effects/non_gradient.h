#pragma once

#include "core/effects/bodies.h"
#include "core/mesh/method.h"

namespace p3m {

/// Σ f²/m over the atoms, where f is the part of the mesh force that is no gradient of an energy, less what
/// the constraints absorb. Only that part heats. It is for a prefactor of 1, and a scheme that does not
/// differentiate analytically. `charged` lists the particles that have a charge.
double nonGradientPower(const Configuration& whole, std::span<const std::size_t> charged,
                        const Bodies& bodies, const Method& method, double alpha, const Job& job);

} // namespace p3m
