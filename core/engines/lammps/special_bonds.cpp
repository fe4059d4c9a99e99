#include "core/engines/lammps/special_bonds.h"

#include <algorithm>

namespace p3m::engines::lammps {

Molecules moleculesOf(const io::LammpsTopology& topology, std::size_t atoms, const SpecialBonds& special) {
    Molecules molecules{topology.bonds.value_or(std::vector<Bond>())};
    molecules.exclusions = exclusionsAlongBonds(molecules.bonds, atoms, special.keptShares);
    const auto pairOf = [](const Exclusion& exclusion) { return Bond{exclusion.first, exclusion.second}; };
    // Pairs that are this many bonds apart keep their whole force, unless they are listed.
    const auto keepOnlyListed = [&](std::size_t bonds, std::vector<Bond> listed) {
        std::vector<double> shares(bonds, 1);
        shares.back() = 0;
        const std::vector<Exclusion> apart = exclusionsAlongBonds(molecules.bonds, atoms, shares);
        std::ranges::sort(listed);
        std::erase_if(molecules.exclusions, [&](const Exclusion& exclusion) {
            return std::ranges::binary_search(apart, pairOf(exclusion), {}, pairOf) &&
                   !std::ranges::binary_search(listed, pairOf(exclusion));
        });
    };
    if (special.needsAngle)
        keepOnlyListed(2, topology.angleEnds);
    if (special.needsDihedral)
        keepOnlyListed(3, topology.dihedralEnds);
    return molecules;
}

} // namespace p3m::engines::lammps
