#pragma once

#include "core/engines/engine.h"
#include "core/estimate/ensemble.h"
#include "core/measure/reference.h"
#include "core/mesh/method.h"
#include "core/system/units.h"

#include <optional>
#include <string>
#include <vector>

// What a user is told of a case that is allowed but special. Each adds a warning only where one is due.
namespace p3m {

using Warnings = std::vector<std::string>;

void warnOfNetCharge(const ChargeSums& charges, Warnings& warnings);
void warnOfFewCharges(const ChargeSums& charges, Warnings& warnings);
/// The one axis across which these vacuumGaps() make a slab, if there is one.
std::optional<std::size_t> vacuumAxisOf(const Vec3& gaps);
/// For a system that is taken as periodic. `isOpenAlongZ` is what its file says.
void warnOfSlab(const Vec3& gaps, bool isOpenAlongZ, Warnings& warnings);
void warnOfShuffle(bool isShuffled, Warnings& warnings);
void warnOfReinterpretedLengths(UnitSystem ofFile, UnitSystem chosen, Warnings& warnings);
void warnOfLongCutoff(const Cell& cell, double cutoff, Warnings& warnings);
/// For a net charge, in an engine that leaves it out of the pressure.
void warnOfBackgroundVirial(Engine engine, const Ensemble& ensemble, double alpha, UnitSystem units,
                            Warnings& warnings);
/// See Workbench::lacksBonds().
void warnOfMissingBonds(bool lacksBonds, Warnings& warnings);
/// On a sample, and on charges in the same place.
void warnOfReference(const Reference& reference, Warnings& warnings);
/// Adds those that are not there yet.
void mergeWarnings(const Warnings& more, Warnings& warnings);

} // namespace p3m
