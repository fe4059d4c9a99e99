#include "core/workbench/perfect_lattice.h"

#include <cmath>
#include <set>

namespace p3m {

bool isPerfectLattice(Workbench& workbench, const SystemSettings& system, const Job& job) {
    // Equivalent sites feel forces of one size, where thermal motion spreads them over hundreds of these
    // steps.
    const double step = 1e-3 * workbench.summary(system, job).ensemble.neighbourForce();
    const auto reference = workbench.reference(system, job);
    std::set<double> sizes;
    for (const Vec3& force : reference->forces)
        sizes.insert(std::round(norm(force) / step));
    constexpr std::size_t mostKindsOfSite = 16;
    return sizes.size() <= mostKindsOfSite && 4 * sizes.size() <= reference->forces.size() &&
           workbench.inhomogeneity(system, job).isLattice();
}

} // namespace p3m
