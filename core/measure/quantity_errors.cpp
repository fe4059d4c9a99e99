#include "core/measure/quantity_errors.h"

#include "core/forces/ewald.h"
#include "core/forces/fine_mesh.h"
#include "core/forces/pair_sums.h"
#include "core/forces/wave_sum.h"
#include "core/structure/nearest_image.h"
#include "core/support/limits.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <limits>

namespace p3m {
namespace {

/// At this hα, a fine mesh stands for the converged energy and virial, also at every smaller α.
constexpr double convergedCoarseness = 0.2;

/// Rough seconds for the pairs within this radius, without forces.
double pairEnergyCost(const Configuration& charged, double radius) {
    return 0.6 * static_cast<double>(charged.size()) * pairSumCost(charged, radius);
}

/// Where to split an exact sum into pairs and a converged mesh.
struct ExactSplit {
    double alpha = 0;
    FineMesh mesh;
    double cost = std::numeric_limits<double>::infinity();
};

/// The cheapest split up to `largestAlpha`. The mesh is also evaluated at each of `alphas` below the split.
ExactSplit cheapestSplit(const Configuration& charged, double cutoff, double largestAlpha,
                         std::span<const double> alphas) {
    const double smallestAlpha = std::min(largestAlpha, 1 / charged.cell.longestEdge());
    ExactSplit best;
    for (int step = 0; smallestAlpha * std::pow(1.1, step) <= largestAlpha; ++step) {
        const double alpha = smallestAlpha * std::pow(1.1, step);
        const std::optional<FineMesh> mesh = fineMeshFor(charged, convergedCoarseness / alpha);
        if (!mesh)
            break;
        double evaluations = 1;
        for (const double other : alphas)
            evaluations += other < alpha ? std::pow(other / alpha, 3) : 0;
        const double cost = pairEnergyCost(charged, tailRadius(cutoff, alpha)) +
                            1e-6 * static_cast<double>(charged.size()) +
                            pointCount(mesh->points) * (1.5e-8 + 5e-9 * evaluations);
        if (cost < best.cost)
            best = {alpha, *mesh, cost};
    }
    return best;
}

/// Σ q·q over the excluded pairs that PairSums::chargeProducts counts.
double excludedChargeProducts(const Configuration& charged, double cutoff) {
    if (!charged.molecules)
        return 0;
    const NearestImage nearest(charged.cell);
    double sum = 0;
    for (const Exclusion& pair : charged.molecules->exclusions) {
        const double distance =
            nearest.distance(nearest.cell().toWrappedFractional(charged.positions[pair.first]) -
                             nearest.cell().toWrappedFractional(charged.positions[pair.second]));
        if (distance >= coincidenceDistance(charged.cell) && distance < justBelow(cutoff))
            sum += charged.charges[pair.first] * charged.charges[pair.second];
    }
    return sum;
}

/// The converged halves of an Ewald sum at many α, for a prefactor of 1. They add up to the exact energy,
/// which is also the virial's trace, so either gives the other. Pairs serve the larger α, and a fine mesh the
/// smaller.
class ConvergedHalves {
public:
    ConvergedHalves(const Reference& reference, double cutoff, std::span<const double> alphas, const Job& job)
        : charged_(reference.charged) {
        // A reference from a fine mesh is exact enough for forces, but not for splitting an energy's error.
        // Its energy is reused only if it is a plain sum over all charges.
        const bool knowsEnergy =
            !reference.sampled() && !reference.residual && !reference.interaction.epsilon;
        const double smallestAlpha = std::ranges::min(alphas);
        // From α·cutoff = 4 on, the real-space error is too small to survive a subtraction, so its pairs are
        // summed.
        const ExactSplit split = cheapestSplit(charged_, cutoff, 4 / cutoff, alphas);
        const bool needsMesh =
            !knowsEnergy || (smallestAlpha < split.alpha &&
                             split.cost < pairEnergyCost(charged_, tailRadius(cutoff, smallestAlpha)));
        if (needsMesh)
            fineMesh_.emplace(charged_, std::span<const std::size_t>(), split.mesh, job.silent());

        for (const double alpha : alphas)
            requests_.push_back({alpha, !needsMesh || alpha >= split.alpha});
        if (!knowsEnergy)
            requests_.push_back({split.alpha, true});
        pairs_ = pairSums(charged_, cutoff, requests_, job);
        const double energy = knowsEnergy ? reference.energy / reference.interaction.prefactor
                                          : pairs_.back().within.energy + pairs_.back().tail.energy +
                                                fineMesh_->virialAt(split.alpha, job).energy +
                                                backgroundEnergy(charged_, split.alpha);
        exact_ = {energy, energy};
    }

    const PairSums& pairs(std::size_t index) const { return pairs_[index]; }

    /// The pairs beyond the cutoff, and the sum over k.
    std::pair<EnergyAndTrace, EnergyAndTrace> tailAndWaves(std::size_t index, const Job& job) const {
        const double alpha = requests_[index].alpha;
        const EnergyAndTrace both =
            exact_ - tracedOf(backgroundVirial(charged_, alpha)) - pairs_[index].within;
        if (!fineMesh_ || requests_[index].withTail)
            return {pairs_[index].tail, both - pairs_[index].tail};
        const EnergyAndTrace waves = tracedOf(fineMesh_->virialAt(alpha, job));
        return {both - waves, waves};
    }

private:
    const Configuration& charged_;
    std::optional<FineMeshSum> fineMesh_;
    std::vector<RealSpaceRequest> requests_;
    std::vector<PairSums> pairs_;
    EnergyAndTrace exact_;
};

} // namespace

std::optional<QuantityObstacle> obstacleToMeasurement(const Method& method) {
    return method.slab ? std::optional(QuantityObstacle::slab) : std::nullopt;
}

std::vector<MeasuredQuantities> measureQuantities(const Reference& reference, const Method& method,
                                                  std::span<const double> alphas, const Job& job,
                                                  CutoffShift potential) {
    requireNo(obstacleToMeasurement(method));
    if (reference.interaction.periodicity == Periodicity::xy)
        requireNo(QuantityObstacle::slab);
    for (const double alpha : alphas)
        requirePositive(alpha, "α");
    if (alphas.empty())
        return {};
    const Configuration& charged = reference.charged;
    job.report(0, "Spreading charges");
    const MeshSum mesh(charged, {}, method, job.silent());
    const ConvergedHalves converged(reference, method.cutoff, alphas, job.part(0, 0.6));

    const bool shifted = potential == CutoffShift::shifted;
    const double unshiftedProducts = shifted ? excludedChargeProducts(charged, method.cutoff) : 0;
    const double perEnergy = reference.interaction.prefactor;
    const double perTrace = perEnergy * sumToQuantity(Quantity::pressure, charged.cell);
    std::vector<MeasuredQuantities> points;
    points.reserve(alphas.size());
    for (std::size_t index = 0; index < alphas.size(); ++index) {
        const double alpha = alphas[index];
        const auto [tail, waves] = converged.tailAndWaves(index, job);
        const EnergyAndTrace meshError = tracedOf(mesh.virialAt(alpha, job)) - waves;
        const double shift = shifted ? std::erfc(alpha * method.cutoff) / method.cutoff : 0;
        const double lowering = shift * (converged.pairs(index).chargeProducts - unshiftedProducts);
        points.push_back({alpha,
                          {-perEnergy * (tail.energy + lowering), perEnergy * meshError.energy},
                          {-perTrace * tail.trace, perTrace * meshError.trace}});
        job.report(0.6 + 0.4 * static_cast<double>(index + 1) / static_cast<double>(alphas.size()),
                   "Running P3M");
    }
    return points;
}

std::optional<QuantityObstacle> obstacleToVirial(const Interaction& interaction) {
    if (interaction.periodicity == Periodicity::xy)
        return QuantityObstacle::slab;
    if (interaction.epsilon)
        return QuantityObstacle::dielectricBoundary;
    return std::nullopt;
}

Virial exactVirial(const Reference& reference, const Job& job) {
    requireNo(obstacleToVirial(reference.interaction));
    const Configuration& charged = reference.charged;
    if (!reference.sampled() && !reference.residual)
        return reference.interaction.prefactor * ewaldVirial(charged, {}, job).virial;
    const ExactSplit split = cheapestSplit(charged, 0, limits::largestMagnitude, {});
    EnergyAndVirial sum = realSpaceVirial(charged, convergedArgument / split.alpha, split.alpha, job);
    sum += FineMeshSum(charged, {}, split.mesh, job.silent()).virialAt(split.alpha, job);
    sum += backgroundVirial(charged, split.alpha);
    return reference.interaction.prefactor * sum.virial;
}

} // namespace p3m
