#pragma once

#include "core/support/job.h"
#include "core/system/configuration.h"

namespace p3m {

/// The mean of S(k) = |Σ q·exp(ik·r)|²/Q² over a shell of the cell's wave vectors. Random charges give 1.
struct StructureShell {
    double waveNumber = 0; ///< the mean |k| of its wave vectors
    double value = 0;
    double uncertainty = 0; ///< the standard error of the mean; the value itself for a single wave
    std::size_t waves = 0;  ///< how many were summed; k and −k count once
};

struct StructureFactor {
    std::vector<StructureShell> shells; ///< ascending; those without a wave vector are left out
    bool sampled = false;               ///< a seeded sample of the short waves stands for them all

    /// The mean of the shells in this band of k; NaN if it has none.
    double meanBetween(double low, double high) const;
};

/// A range of k that covers the mesh error, which peaks near k = α·√(2P), and at least four waves along the
/// cell. It is a power of √2, so that it stays the same while α moves a little.
double largestWaveNumberFor(const Cell& cell, int order, double alpha);

/// Shells of equal width, from k = 0 (left out) to `largestWaveNumber`, or to 1024 waves along the cell if
/// that is less. Every charge is summed. Phases are rounded, which moves S by about 0.1%.
StructureFactor measureStructureFactor(const Configuration& configuration, double largestWaveNumber,
                                       int shellCount = 64, const Job& job = {});

} // namespace p3m
