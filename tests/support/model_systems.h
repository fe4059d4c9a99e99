#pragma once

#include "core/system/configuration.h"

#include <optional>
#include <string>

// Small molecular systems in nm, with no force but Coulomb's, for any engine to run. They are seeded lattices
// with disorder, and are not equilibrated.
namespace p3m::test {

/// Copies of one molecule, within which every pair is excluded.
struct ModelSystem {
    std::string name;
    Configuration configuration; ///< without molecules: a reader must find them
    std::size_t moleculeSize = 1;
    double cutoff = 0; ///< one that suits the cell
    /// The first and fourth atom keep this share of their force.
    std::optional<double> shareOfEnds = {};
    /// The fourth atom is a virtual site, in which the second and third each have this weight.
    std::optional<double> siteWeight = {};

    bool isVirtual(std::size_t particle) const { return siteWeight && particle % moleculeSize == 3; }
};

/// `perEdge` counts molecules along each edge of the cell. For the salt and the melt it must be even.
ModelSystem threeSiteWater(int perEdge = 6);
ModelSystem fourSiteWater(int perEdge = 6);
/// Warm rock salt, with each shell a few pm from its core.
ModelSystem saltWithShells(int perEdge = 8);
/// Charged chains of four beads, in a skewed cell.
ModelSystem meltOfChains(int perEdge = 6);
std::vector<ModelSystem> modelSystems();

/// The rms of an engine's forces, or of their difference from others. Virtual sites do not count, since the
/// engine has handed their forces on.
double rmsOverAtoms(const ModelSystem& system, const std::vector<Vec3>& forces,
                    const std::vector<Vec3>& others = {});

} // namespace p3m::test
