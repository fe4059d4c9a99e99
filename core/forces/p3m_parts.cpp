#include "core/forces/p3m_parts.h"

#include "core/forces/slab_terms.h"
#include "core/mesh/slab_geometry.h"
#include "core/support/input_error.h"

#include <utility>

namespace p3m {
namespace {

Interaction ofPeriodicSum(Interaction interaction, const Method& method) {
    if (!method.slab && interaction.periodicity == Periodicity::xy)
        throw InputError("The system is periodic in x and y only, so the method needs a slab factor.");
    if (method.slab)
        interaction.periodicity = Periodicity::xy;
    requireValid(interaction);
    interaction.periodicity = Periodicity::xyz;
    return interaction;
}

std::optional<Configuration> paddedForSlab(const Configuration& configuration, const Method& method) {
    if (!method.slab)
        return std::nullopt;
    requireValid(method, configuration.cell);
    requireGap(configuration, *method.slab);
    return Configuration{meshCellOf(configuration.cell, method), configuration.positions,
                         configuration.charges};
}

Method periodicMethodOf(Method method) {
    method.slab.reset();
    return method;
}

} // namespace

P3mParts::P3mParts(const Configuration& configuration, std::span<const std::size_t> targets,
                   const Method& method, const Interaction& interaction, const Job& job)
    : configuration_(configuration), targets_(targets), method_(method),
      interaction_(ofPeriodicSum(interaction, method)), padded_(paddedForSlab(configuration, method)),
      mesh_(periodic(), targets, periodicMethodOf(method), job) {
    if (!method.slab)
        return;
    slabCorrection_ = slabDipoleTerm(periodic(), targets);
    if (method.slab->elcWaveNumber)
        addTerm(layerTerms(periodic(), targets, 0, *method.slab->elcWaveNumber, job), 1, slabCorrection_);
}

// An engine that pads the cell itself looks for no pairs along z. One that holds the vacuum in its cell does,
// and ELC needs those pairs, since it takes the images away whole.
bool P3mParts::leavesOutPairsAcrossGap() const {
    return method_.slab && method_.slab->factor > 1 && !method_.slab->elcWaveNumber &&
           periodic().cell.edge(2) - filledHeight(periodic()) < method_.cutoff;
}

std::vector<RealSpaceResult> P3mParts::realSpace(std::span<const RealSpaceRequest> requests,
                                                 const Job& job) const {
    if (!leavesOutPairsAcrossGap())
        return realSpaceSums(periodic(), targets_, method_.cutoff, requests, job);
    std::vector<RealSpaceResult> results =
        realSpaceSums(periodic(), targets_, method_.cutoff, requests, job.part(0, 0.6));
    Configuration apart = periodic();
    apart.cell = withHeight(apart.cell, filledHeight(apart) + 1.01 * method_.cutoff);
    std::vector<RealSpaceRequest> withoutTails;
    withoutTails.reserve(requests.size());
    for (const RealSpaceRequest& request : requests)
        withoutTails.push_back({request.alpha});
    std::vector<RealSpaceResult> lateral =
        realSpaceSums(apart, targets_, method_.cutoff, withoutTails, job.part(0.6, 1));
    for (std::size_t request = 0; request < requests.size(); ++request) {
        RealSpaceResult& result = results[request];
        for (std::size_t target = 0; target < result.tailForces.size(); ++target)
            result.tailForces[target] += result.forces[target] - lateral[request].forces[target];
        result.forces = std::move(lateral[request].forces);
        result.energy = lateral[request].energy;
    }
    return results;
}

ForcesAndEnergy P3mParts::whole(double alpha, const RealSpaceResult& real, ForcesAndEnergy meshPart) const {
    addRealSpace(real, meshPart);
    if (method_.slab)
        addTerm(slabCorrection_, 1, meshPart);
    completeSum(periodic(), interaction_, alpha, targets_, meshPart);
    return meshPart;
}

} // namespace p3m
