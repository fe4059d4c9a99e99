#pragma once

#include "core/engines/namd/keywords.h"

namespace p3m::engines::namd {

/// What the writer needs of a run.
struct Details {
    std::vector<Keyword> meshKeywords = {}; ///< of the user's configuration; none without one
};

/// The least count that NAMD takes by itself for so many spacings.
int meshCountFor(double spacings);

/// Throws an InputError unless the run is one of PME, with files that can be read.
void requirePme(const Keywords& keywords);

/// The shares of the Coulomb force that pairs keep which are 1, 2, … bonds apart.
std::vector<double> keptSharesOf(const Keywords& keywords);

/// The method, α and prefactor, and all else that needs no atoms. The cell is the one that the run starts
/// with.
Run runOf(const Keywords& keywords, const Cell& cell);

Details detailsOf(const Keywords& configuration);

} // namespace p3m::engines::namd
