#pragma once

#include "core/system/configuration.h"

namespace p3m {

/// The same positions, with the charges of the charged particles permuted by a fixed seed. That keeps
/// clustering and removes screening. The molecules are dropped, as their charges no longer belong together.
Configuration shuffledCharges(const Configuration& configuration);

} // namespace p3m
