#pragma once

#include "core/forces/interaction.h"
#include "core/support/job.h"

#include <limits>
#include <span>

// What turns a metallic 3D sum into that of a slab. The configuration's cell is the padded one, and is taller
// than the charges. Forces are on the targets, energies are the whole system's, and the prefactor is 1.
// slab_terms.cpp has the formulas.
namespace p3m {

/// Yeh and Berkowitz's term, with the parts for a net charge. It takes the background away too.
ForcesAndEnergy slabDipoleTerm(const Configuration& padded, std::span<const std::size_t> targets);

inline constexpr double allLayerWaves = std::numeric_limits<double>::infinity();

/// The layer terms (ELC) of the lateral waves with above < |k| ≤ upTo. All of them by default.
ForcesAndEnergy layerTerms(const Configuration& padded, std::span<const std::size_t> targets,
                           double above = 0, double upTo = allLayerWaves, const Job& job = {});

/// With |k| times the gap at this value, the layer terms have converged to 1e-13.
inline constexpr double convergedLayerExponent = 32;

/// The wave number at which layerTerms() stops by itself.
double lastLayerWave(const Configuration& padded, double above);

/// Adds a multiple of a term to a sum on the same targets.
void addTerm(const ForcesAndEnergy& term, double factor, ForcesAndEnergy& sum);

} // namespace p3m
