#pragma once

#include "core/mesh/method.h"
#include "core/support/job.h"
#include "core/system/configuration.h"
#include "core/system/dynamics.h"
#include "core/system/units.h"

#include <optional>

namespace p3m {

/// In kT for each atom and ns. Empty where the recipe gives no figure (no masses, not atomistic, reduced
/// units, a minimisation). Allow it a factor of 2: one time in it is fitted.
/// `whole` has its neutral particles, and is indexed as Dynamics is. The temperature is in kelvin.
std::optional<double> heatingOf(const Configuration& whole, const Dynamics& dynamics, UnitSystem units,
                                double prefactor, const Method& method, double alpha, double temperature,
                                const Job& job = {});

} // namespace p3m
