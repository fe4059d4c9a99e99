#include "core/measure/reference.h"

#include "core/forces/exact_sum.h"
#include "core/forces/real_space_sum.h"
#include "core/measure/nonbonded.h"
#include "core/support/memory.h"
#include "core/system/random.h"

#include <algorithm>

namespace p3m {
namespace {

std::vector<std::size_t> targetsAmong(const Configuration& charged, const Sampling& sampling) {
    std::vector<std::size_t> candidates = allIndices(charged.size());
    if (candidates.size() <= std::max(sampling.above, sampling.size))
        return candidates;
    // A site's partners are drawn with it and never alone, so that every charge has the same chance.
    std::vector<const ChargeSite*> siteOf(charged.size());
    if (charged.molecules)
        for (const ChargeSite& site : charged.molecules->sites)
            siteOf[site.atom] = siteOf[site.partners[0]] = siteOf[site.partners[1]] = &site;
    Random(1).shuffle(candidates);
    std::vector<std::size_t> targets;
    for (const std::size_t candidate : candidates) {
        if (targets.size() >= std::max<std::size_t>(sampling.size, 2))
            break;
        if (const ChargeSite* const site = siteOf[candidate]; !site)
            targets.push_back(candidate);
        else if (site->atom == candidate)
            targets.insert(targets.end(), {candidate, site->partners[0], site->partners[1]});
    }
    std::ranges::sort(targets);
    targets.erase(std::unique(targets.begin(), targets.end()), targets.end());
    return targets;
}

double rmsLength(const std::vector<Vec3>& forces) {
    double meanSquare = 0;
    for (const Vec3& force : forces)
        meanSquare += squaredNorm(force) / static_cast<double>(forces.size());
    return std::sqrt(meanSquare);
}

/// The plain sum on a fixed number of targets takes a time in step with N.
constexpr std::size_t checkedTargets = 32;

bool gainsFromMesh(const Reference& reference) {
    return reference.charged.size() >= 5000 && reference.targets.size() >= 8 * checkedTargets;
}

double residualOf(const Reference& reference, const Job& job) {
    // The targets are cut into equal stretches and one is drawn from each, since a file lists solute and
    // solvent in turn.
    const std::size_t stretch = reference.targets.size() / checkedTargets;
    Random random(2);
    std::vector<std::size_t> places;
    std::vector<std::size_t> particles;
    for (std::size_t pick = 0; pick < checkedTargets; ++pick) {
        places.push_back(pick * stretch + random.below(stretch));
        particles.push_back(reference.targets[places.back()]);
    }
    std::vector<Vec3> differences =
        exactSum(reference.charged, reference.interaction, {.targets = particles}, job).forces;
    for (std::size_t pick = 0; pick < checkedTargets; ++pick)
        differences[pick] -= reference.forces[places[pick]];
    return rmsLength(differences);
}

Reference referenceBy(Summation preferred, const Configuration& configuration, const Interaction& interaction,
                      const Sampling& sampling, const Job& job) {
    requireValid(configuration);
    requireMemory(250.0 * static_cast<double>(configuration.size()),
                  "Measuring " + std::to_string(configuration.size()) + " particles");
    Reference reference{chargedPart(configuration), interaction};
    job.throwIfCancelled();
    reference.targets = targetsAmong(reference.charged, sampling);
    const bool onMesh = preferred == Summation::onMesh && gainsFromMesh(reference);
    const double beforeCheck = onMesh ? 0.8 : 1;
    EwaldResult exact =
        exactSum(reference.charged, interaction,
                 {.targets = reference.targets, .summation = onMesh ? Summation::onMesh : Summation::plain},
                 job.part(0, beforeCheck));
    reference.forces = std::move(exact.forces);
    reference.energy = exact.energy;
    reference.energyUncertainty = exact.energyUncertainty;
    reference.coincidentCharges = exact.coincidentCharges;
    reference.rmsForce = rmsLength(reference.forces);
    if (onMesh)
        reference.residual = residualOf(reference, job.part(beforeCheck, 1));
    if (reference.charged.molecules) {
        const ForcesAndEnergy nonbonded = nonbondedSum(reference, job.silent());
        reference.nonbondedForce = rmsLength(nonbonded.forces);
        reference.nonbondedEnergy = nonbonded.energy;
    }
    return reference;
}

} // namespace

Reference computeReference(const Configuration& configuration, const Interaction& interaction,
                           const Sampling& sampling, const Job& job) {
    return referenceBy(Summation::plain, configuration, interaction, sampling, job);
}

Reference computeFastReference(const Configuration& configuration, const Interaction& interaction,
                               const Sampling& sampling, const Job& job) {
    return referenceBy(Summation::onMesh, configuration, interaction, sampling, job);
}

Reference withPrefactor(Reference reference, double prefactor) {
    const double factor = prefactor / reference.interaction.prefactor;
    reference.interaction.prefactor = prefactor;
    requireValid(reference.interaction);
    for (Vec3& force : reference.forces)
        force = factor * force;
    reference.energy *= factor;
    reference.energyUncertainty *= factor;
    reference.rmsForce *= factor;
    for (std::optional<double>* const value :
         {&reference.nonbondedForce, &reference.nonbondedEnergy, &reference.residual})
        if (*value)
            **value *= factor;
    return reference;
}

} // namespace p3m
