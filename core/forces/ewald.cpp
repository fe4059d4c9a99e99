#include "core/forces/ewald.h"

#include "core/forces/fine_mesh.h"
#include "core/forces/near_pairs.h"
#include "core/forces/pair_sums.h"
#include "core/forces/real_space_sum.h"
#include "core/forces/wave_sum.h"
#include "core/support/number_text.h"
#include "core/system/charges.h"

#include <limits>
#include <numbers>
#include <numeric>

namespace p3m {
namespace {

struct EwaldCosts {
    double pairs;
    double structure;
    double waves;
    double total() const { return pairs + structure + waves; }
};

EwaldCosts ewaldCosts(const Configuration& configuration, const Cell& reduced, std::size_t targets,
                      double alpha) {
    return {static_cast<double>(targets) * pairSumCost(configuration, convergedArgument / alpha),
            static_cast<double>(configuration.size()) * waveSumCost(reduced, alpha, false),
            static_cast<double>(targets) * waveSumCost(reduced, alpha, true)};
}

double fastestAlpha(const Configuration& configuration, const Cell& reduced, std::size_t targets) {
    // Setting up a wave vector costs as much as using it for some hundred charges.
    const auto cost = [&](double alpha) {
        return ewaldCosts(configuration, reduced, targets, alpha).total() +
               200 * waveSumCost(reduced, alpha, true);
    };
    double alpha = 1 / std::cbrt(reduced.volume());
    while (cost(1.05 * alpha) < cost(alpha))
        alpha *= 1.05;
    return alpha;
}

/// The two halves of an Ewald sum on the targets, for a prefactor of 1.
struct EwaldHalves {
    double alpha;
    RealSpaceByTarget real;
    ForcesAndEnergy waves;
};

EwaldHalves plainHalves(const Configuration& configuration, std::span<const std::size_t> targets,
                        std::optional<double> givenAlpha, const Job& job) {
    const Cell reduced = configuration.cell.reduced();
    const double alpha = givenAlpha ? *givenAlpha : fastestAlpha(configuration, reduced, targets.size());
    const EwaldCosts costs = ewaldCosts(configuration, reduced, targets.size(), alpha);
    const double afterPairs = costs.pairs / costs.total();
    const double afterStructure = afterPairs + costs.structure / costs.total();
    return {alpha,
            realSpaceSum(configuration, targets, convergedArgument / alpha, alpha, job.part(0, afterPairs)),
            WaveSum(configuration, alpha, job.part(afterPairs, afterStructure))
                .at(alpha, targets, job.part(afterStructure, 1))};
}

std::optional<double> fastestAlphaOnMesh(const Configuration& configuration, std::size_t targets) {
    const double pairWeight = crowdingOf(configuration) * static_cast<double>(targets);
    std::optional<double> best;
    double lowestCost = std::numeric_limits<double>::infinity();
    double alpha = 1 / configuration.cell.longestEdge();
    while (const std::optional<FineMesh> mesh = fineMeshFor(configuration, meshSumCoarseness / alpha)) {
        const double cost = pairWeight * pairSumCost(configuration, meshSumArgument / alpha) +
                            mesh->cost(configuration.size(), targets);
        if (cost < lowestCost) {
            lowestCost = cost;
            best = alpha;
        }
        alpha *= 1.02;
    }
    return best;
}

EwaldHalves halvesOnMesh(const Configuration& configuration, std::span<const std::size_t> targets,
                         std::optional<double> givenAlpha, const Job& job) {
    const std::optional<double> alpha =
        givenAlpha ? givenAlpha : fastestAlphaOnMesh(configuration, targets.size());
    const std::optional<FineMesh> mesh =
        alpha ? fineMeshFor(configuration, meshSumCoarseness / *alpha) : std::nullopt;
    if (!alpha || !mesh)
        return plainHalves(configuration, targets, givenAlpha, job);
    job.report(0, "Summing waves");
    ForcesAndEnergy waves = FineMeshSum(configuration, targets, *mesh, job.silent()).at(*alpha, job.silent());
    return {*alpha, realSpaceSum(configuration, targets, meshSumArgument / *alpha, *alpha, job.part(0.4, 1)),
            std::move(waves)};
}

/// The real-space energy of all charges from that of the targets, and its standard error. The self term is
/// known for all, so only the pairs are extrapolated.
std::pair<double, double> extrapolatedEnergy(const Configuration& configuration,
                                             std::span<const std::size_t> targets,
                                             std::vector<double> energies, double alpha) {
    if (targets.size() == configuration.size())
        return {std::accumulate(energies.begin(), energies.end(), 0.0), 0};
    const double selfPerSquare = potentialInSamePlace(alpha) / 2;
    for (std::size_t target = 0; target < targets.size(); ++target)
        energies[target] -= selfPerSquare * squared(configuration.charges[targets[target]]);
    const auto all = static_cast<double>(configuration.size());
    const auto sampled = static_cast<double>(targets.size());
    const double mean = std::accumulate(energies.begin(), energies.end(), 0.0) / sampled;
    double variance = 0;
    for (const double energy : energies)
        variance += squared(energy - mean) / std::max(sampled - 1, 1.0);
    return {all * mean + selfPerSquare * sumsOf(configuration.charges).squares,
            all * std::sqrt(variance / sampled * std::max(1 - sampled / all, 0.0))};
}

} // namespace

EwaldResult ewaldSum(const Configuration& configuration, const Interaction& interaction,
                     const EwaldOptions& options, const Job& job) {
    requireValid(configuration);
    requireValid(interaction);
    const std::vector<std::size_t> everyone = allIndices(options.targets.empty() ? configuration.size() : 0);
    const std::span<const std::size_t> targets = options.targets.empty() ? everyone : options.targets;
    if (options.alpha)
        requirePositive(*options.alpha, "α");
    auto [alpha, real, sum] = options.summation == Summation::onMesh
                                  ? halvesOnMesh(configuration, targets, options.alpha, job)
                                  : plainHalves(configuration, targets, options.alpha, job);
    for (std::size_t target = 0; target < targets.size(); ++target)
        sum.forces[target] += real.forces[target];
    const auto [realEnergy, uncertainty] =
        extrapolatedEnergy(configuration, targets, std::move(real.energies), alpha);
    sum.energy += realEnergy;
    completeSum(configuration, interaction, alpha, targets, sum);
    return {std::move(sum.forces), sum.energy, interaction.prefactor * uncertainty, real.coincidentCharges};
}

EnergyAndVirial ewaldVirial(const Configuration& configuration, std::optional<double> alpha, const Job& job) {
    requireValid(configuration);
    if (!alpha)
        alpha = fastestAlpha(configuration, configuration.cell.reduced(), configuration.size());
    requirePositive(*alpha, "α");
    EnergyAndVirial sum =
        realSpaceVirial(configuration, convergedArgument / *alpha, *alpha, job.part(0, 0.6));
    sum += WaveSum(configuration, *alpha, job.part(0.6, 1)).virialAt(*alpha, job);
    sum += backgroundVirial(configuration, *alpha);
    return sum;
}

} // namespace p3m
