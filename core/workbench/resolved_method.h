#pragma once

#include "core/estimate/ensemble.h"
#include "core/scenario/scenario.h"

namespace p3m {

/// The complete method. What is given is kept even if the engine objects: see objectionsOf().
/// It has a Slab if the ensemble has a height.
/// Throws an InputError for an impossible one.
Method resolveMethod(const GivenMethod& settings, const Ensemble& ensemble);

} // namespace p3m
