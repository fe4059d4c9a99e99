#include "core/measure/reference.h"

#include "core/forces/ewald.h"
#include "core/forces/real_space_sum.h"
#include "core/support/memory.h"
#include "core/system/random.h"

#include <algorithm>

namespace p3m {

Reference computeReference(const Configuration& configuration, const Interaction& interaction,
                           const Sampling& sampling, const Job& job) {
    requireValid(configuration);
    requireMemory(250.0 * static_cast<double>(configuration.size()),
                  "Measuring " + std::to_string(configuration.size()) + " particles");
    Reference reference{chargedPart(configuration), interaction};
    reference.targets = allIndices(reference.charged.size());
    if (reference.targets.size() > std::max(sampling.above, sampling.size)) {
        Random(1).shuffle(reference.targets);
        reference.targets.resize(std::max<std::size_t>(sampling.size, 2));
        reference.targets.shrink_to_fit();
        std::ranges::sort(reference.targets);
    }
    EwaldResult exact = ewaldSum(reference.charged, interaction, {.targets = reference.targets}, job);
    reference.forces = std::move(exact.forces);
    reference.energy = exact.energy;
    reference.energyUncertainty = exact.energyUncertainty;
    reference.coincidentCharges = exact.coincidentCharges;
    double meanSquare = 0;
    for (const Vec3& force : reference.forces)
        meanSquare += squaredNorm(force) / static_cast<double>(reference.forces.size());
    reference.rmsForce = std::sqrt(meanSquare);
    return reference;
}

} // namespace p3m
