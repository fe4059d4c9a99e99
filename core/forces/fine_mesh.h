#pragma once

#include "core/forces/mesh_sum.h"
#include "core/support/limits.h"

#include <optional>

namespace p3m {

/// Summation::onMesh ends at this α·r and this hα. The pairs go further than the forces need, since in a
/// crystal the energies of those left out all add up.
inline constexpr double meshSumArgument = 4.9;
inline constexpr double meshSumCoarseness = 0.25;

/// A mesh so fine, and of so high an order, that it stands for the converged sum over k.
/// It spans the reduced cell.
struct FineMesh {
    MeshSize points{};
    int order = limits::order;

    /// Rough seconds to spread the charges, and then to get the forces on the targets at so many α.
    double cost(std::size_t charges, std::size_t targets, double evaluations = 1) const;
};

/// The mesh with at most this spacing. Empty if it would take more memory than suits so many charges, which
/// does not depend on the machine.
std::optional<FineMesh> fineMeshFor(const Configuration& configuration, double spacing,
                                    int order = limits::order);

/// Hockney and Eastwood's Q of a fine mesh, a little too high.
double fineMeshPairError(double spacing, int order, double alpha);

/// The sum on a fine mesh. It differentiates analytically, which needs one back transform, and takes
/// G = φ/U², which needs no aliases and leaves no bias in the energy.
class FineMeshSum : public MeshSum {
public:
    FineMeshSum(const Configuration& configuration, std::span<const std::size_t> targets,
                const FineMesh& mesh, const Job& job = {});
};

/// How many times denser than the cell's mean the charges are around a typical one. It is 1 for a liquid, and
/// more for a droplet or a slab.
double crowdingOf(const Configuration& configuration);

} // namespace p3m
