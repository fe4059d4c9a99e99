#include "core/forces/exact_sum.h"

#include "core/forces/real_space_sum.h"
#include "core/forces/slab_terms.h"
#include "core/mesh/slab_geometry.h"

#include <algorithm>
#include <numbers>
#include <utility>

namespace p3m {
namespace {

/// The gap for a slab's exact sum. A wide gap makes the 3D sum costly, and a narrow one needs many layer
/// terms. This one leaves about √N/2 terms, or at most 150 where a mesh makes the 3D sum cheap.
double economicalGap(const Configuration& configuration, Summation summation = Summation::plain) {
    double waves = 30 + std::sqrt(static_cast<double>(configuration.size())) / 2;
    if (summation == Summation::onMesh)
        waves = std::min(waves, 150.0);
    return convergedLayerExponent * std::sqrt(baseArea(configuration.cell) / (8 * std::numbers::pi * waves));
}

} // namespace

EwaldResult exactSum(const Configuration& configuration, const Interaction& interaction,
                     const EwaldOptions& options, const Job& job) {
    if (interaction.periodicity == Periodicity::xyz)
        return ewaldSum(configuration, interaction, options, job);
    requireValid(configuration);
    requireValid(interaction);
    requireUpright(configuration.cell);
    Configuration padded = configuration;
    padded.cell = withHeight(configuration.cell,
                             filledHeight(configuration) + economicalGap(configuration, options.summation));
    const std::vector<std::size_t> everyone = allIndices(options.targets.empty() ? padded.size() : 0);
    const std::span<const std::size_t> targets = options.targets.empty() ? everyone : options.targets;

    EwaldResult result = ewaldSum(padded, {interaction.prefactor}, options, job);
    ForcesAndEnergy sum{std::move(result.forces), result.energy};
    addTerm(slabDipoleTerm(padded, targets), interaction.prefactor, sum);
    addTerm(layerTerms(padded, targets, 0, allLayerWaves, job), interaction.prefactor, sum);
    result.forces = std::move(sum.forces);
    result.energy = sum.energy;
    return result;
}

Cell cellOfNearestImages(const Configuration& configuration, const Interaction& interaction) {
    if (interaction.periodicity == Periodicity::xyz)
        return configuration.cell;
    return withHeight(configuration.cell, 2 * filledHeight(configuration) + economicalGap(configuration));
}

} // namespace p3m
