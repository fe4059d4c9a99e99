#pragma once

#include "core/system/molecules.h"

#include <memory>
#include <string>

namespace p3m::io {

/// The sections of a prmtop file that describe its molecules, with their numbers as written.
struct PrmtopLists {
    std::vector<std::int32_t> bondsOfHydrogen; ///< two atoms and a type for each
    std::vector<std::int32_t> bonds;           ///< all others, likewise
    std::vector<std::int32_t> dihedrals;       ///< four atoms and a type for each
    std::vector<std::int32_t> excludedCounts;  ///< for each atom, how many of excludedAtoms are its partners
    std::vector<std::int32_t> excludedAtoms;
    std::vector<double> divisors; ///< SCEE by dihedral type, which divides the Coulomb force of a 1-4 pair
    double usualDivisor = 1.2;    ///< for a file without any
    std::vector<bool> isExtraPoint;
};

std::shared_ptr<const Molecules> moleculesOf(const PrmtopLists& lists, const std::string& fileName,
                                             std::size_t atoms);
std::vector<Bond> bondsOfHydrogenIn(const PrmtopLists& lists, const std::string& fileName, std::size_t atoms);

} // namespace p3m::io
