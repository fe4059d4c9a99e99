#pragma once

#include "core/estimate/ensemble.h"
#include "core/mesh/method.h"

#include <optional>

// What a slab's periodic images along z leave after the dipole term and any ELC. No α or mesh enters.
// "Slabs" in docs/theory.md has the formulas.
namespace p3m {

/// The rms force error for random charges. Few waves count, so one configuration gives 0.5 to 1.5 of it.
double layerError(const Ensemble& ensemble, const Slab& slab);

/// The smallest ELC wave number, to about three digits, that meets the budget at this factor.
/// Nothing if the dipole term alone does.
std::optional<double> smallestElcWaveNumber(const Ensemble& ensemble, double factor, double budget);

} // namespace p3m
