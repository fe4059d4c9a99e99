#pragma once

#include "core/measure/reference.h"
#include "core/mesh/method.h"
#include "core/system/dynamics.h"

#include <optional>

namespace p3m {

/// What the constraints add to the error of the pressure, as an energy over a volume. 0 without constraints;
/// empty if they or the masses are not all known.
/// `whole` is the reference's configuration with its neutral particles, indexed as Dynamics is.
std::optional<double> constraintPressureError(const Reference& reference, const Configuration& whole,
                                              const Dynamics& dynamics, const Method& method, double alpha,
                                              const Job& job = {});

} // namespace p3m
