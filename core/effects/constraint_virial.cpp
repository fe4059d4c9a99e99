#include "core/effects/constraint_virial.h"

#include "core/effects/bodies.h"
#include "core/measure/validation.h"

namespace p3m {

std::optional<double> constraintPressureError(const Reference& reference, const Configuration& whole,
                                              const Dynamics& dynamics, const Method& method, double alpha,
                                              const Job& job) {
    if (dynamics.hasOtherConstraints)
        return std::nullopt;
    if (dynamics.constraints.empty())
        return 0.0;
    const std::vector<std::size_t> charged = chargedIndices(whole);
    if (!hasMasses(whole, dynamics) || charged.size() != reference.charged.size())
        return std::nullopt;

    // The result is linear in the force errors, so a sample of them, weighted up, estimates it without bias.
    const std::vector<Vec3> errors = forceErrors(reference, method, alpha, job);
    const double weight = static_cast<double>(charged.size()) / static_cast<double>(errors.size());
    std::vector<Vec3> forces(whole.size());
    for (std::size_t target = 0; target < errors.size(); ++target)
        forces[charged[reference.targets[target]]] = weight * errors[target];

    const Bodies bodies(whole, dynamics);
    const double ofSites = bodies.spreadVirtualSites(forces);
    return (ofSites + bodies.constrain(forces, job)) / (3 * whole.cell.volume());
}

} // namespace p3m
