#include "core/measure/error_split.h"

#include "core/estimate/full.h"
#include "core/estimate/real_space.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace p3m {
namespace {

/// Splitting an error into its two parts has an error of its own, the blur. The sums are planned to keep it
/// below this share of the smaller part's estimate.
constexpr double plannedBlur = 1e-4;
/// A blur up to this share of the measured part is accepted. Being independent, it changes the rms by half of
/// its square.
constexpr double acceptedBlur = 3e-3;

constexpr std::array splitOrders{6, 8, 12};
/// The range of a fine mesh's hα. At the lower end, the highest order errs by rounding alone.
constexpr double finestSplitMesh = 0.14;
constexpr double coarsestSplitMesh = 0.45;

Ensemble ensembleOfSplit(const Reference& reference, const Configuration& periodic) {
    return {periodic.cell, sumsOf(periodic.charges), reference.interaction.prefactor};
}

/// Pairs that serve many α are sorted into RadialMoments, which takes longer.
double splitPairCost(const Configuration& periodic, double radius) {
    return 1.6 * pairSumCost(periodic, radius);
}

/// The widest spacing that keeps to this error, or 0 if it takes a higher order.
double widestFineSpacing(const Ensemble& ensemble, int order, double alpha, double error) {
    double spacing = coarsestSplitMesh / alpha;
    while (ensemble.forceErrorOf(fineMeshPairError(spacing, order, alpha)) > error) {
        if (spacing * alpha < finestSplitMesh)
            return order == splitOrders.back() ? spacing : 0;
        spacing *= 0.95;
    }
    return spacing;
}

/// Whether a part may be found as the total less the other part. The larger one always may, and the smaller
/// one if it is far above the reference's own error, the residual.
bool mayBeDifference(double part, double other, double residual, double share) {
    return part >= other || residual <= share * part;
}

} // namespace

/// The expected parts at one α, and the error that the split may add to them.
struct ErrorSplit::Need {
    double alpha;
    double real;
    double reciprocal;
    double tolerance;

    /// The pairs beyond a radius add up as exp(−α²r²). Those left out can add to the rest in step, as near a
    /// charged surface, so they get a third of the tolerance.
    double reach(double cutoff) const {
        if (!(tolerance > 0 && real > 0))
            return tailRadius(cutoff, alpha);
        return std::min(tailRadius(cutoff, alpha),
                        std::sqrt(squared(cutoff) + std::log(3 * real / tolerance) / squared(alpha)));
    }
};

ErrorSplit::ErrorSplit(const Reference& reference, const Configuration& periodic, const Method& method,
                       std::span<const double> alphas, const Job& job)
    : reference_(reference), periodic_(periodic) {
    if (!reference.residual) {
        choosePlain(method, alphas, job);
        return;
    }
    const Ensemble ensemble = ensembleOfSplit(reference, periodic);
    Method onMesh = method;
    onMesh.slab.reset();
    const std::vector<double> reciprocal =
        FullEstimate(ensemble, onMesh, Precision::rough).along(alphas, job);
    std::vector<Need> needs;
    needs.reserve(alphas.size());
    for (std::size_t index = 0; index < alphas.size(); ++index) {
        const double real = realSpaceError(ensemble, method.cutoff, alphas[index]);
        needs.push_back(
            {alphas[index], real, reciprocal[index], plannedBlur * std::min(real, reciprocal[index])});
    }
    chooseFor(needs, method, job);
}

ErrorSplit::ErrorSplit(const Reference& reference, const Configuration& periodic, const Method& method,
                       std::span<const MeasuredPoint> unresolved, const Job& job)
    : reference_(reference), periodic_(periodic) {
    std::vector<Need> needs;
    needs.reserve(unresolved.size());
    for (const MeasuredPoint& point : unresolved)
        needs.push_back({point.alpha, point.real.value, point.reciprocal.value, 0});
    chooseFor(needs, method, job);
    blurs_.clear();
}

/// One pass over the pairs serves an α and every larger one, but reaches further the smaller α is. So the
/// waves are summed up to some α and the pairs above it, and this finds the cheapest place to change over.
void ErrorSplit::choosePlain(const Method& method, std::span<const double> alphas, const Job& job) {
    std::vector<double> ascending(alphas.begin(), alphas.end());
    std::ranges::sort(ascending);
    const Cell reduced = periodic_.cell.reduced();
    const auto targets = static_cast<double>(reference_.targets.size());
    const double chargesPerTarget = static_cast<double>(periodic_.size()) / targets;
    const double cutoff = method.cutoff;
    const auto pairCost = [&](std::size_t from) {
        return splitPairCost(periodic_,
                             from < ascending.size() ? tailRadius(cutoff, ascending[from]) : cutoff);
    };
    double lastByWaves = 0;
    double lowestCost = pairCost(0);
    double waveCost = 0;
    // From α·cutoff = 4 on, the real-space error is too small to survive a subtraction, so its pairs are
    // summed.
    for (std::size_t index = 0; index < ascending.size() && ascending[index] * cutoff < 4; ++index) {
        waveCost += waveSumCost(reduced, ascending[index], true) * (1 + 200 / targets);
        const double cost =
            waveCost + chargesPerTarget * waveSumCost(reduced, ascending[index], false) + pairCost(index + 1);
        if (cost < lowestCost) {
            lowestCost = cost;
            lastByWaves = ascending[index];
        }
    }
    for (const double alpha : alphas)
        requests_.push_back({alpha, alpha > lastByWaves});
    if (lastByWaves > 0)
        waves_.emplace(periodic_, lastByWaves, job);
}

/// The same with a fine mesh. Where the residual would blur a part, that part is the one to be summed.
void ErrorSplit::chooseFor(std::span<const Need> needs, const Method& method, const Job& job) {
    const Ensemble ensemble = ensembleOfSplit(reference_, periodic_);
    const double residual = reference_.residual.value_or(0);
    const std::size_t targets = reference_.targets.size();
    const double pairWeight = crowdingOf(periodic_) * static_cast<double>(targets);

    // For each α we sum either the pairs beyond the cutoff or the waves on a fine mesh. The α are sorted:
    // those that need the mesh, the free ones ascending, and those that need the pairs. The loop below finds
    // the cheapest place to cut that list.
    const auto rankOf = [&](std::size_t index) {
        const Need& need = needs[index];
        if (!mayBeDifference(need.reciprocal, need.real, residual, plannedBlur))
            return 0.0;
        return mayBeDifference(need.real, need.reciprocal, residual, plannedBlur)
                   ? need.alpha
                   : std::numeric_limits<double>::infinity();
    };
    std::vector<std::size_t> turns = allIndices(needs.size());
    std::ranges::stable_sort(turns, {}, rankOf);
    std::vector<double> reachFrom(needs.size() + 1, method.cutoff);
    for (std::size_t turn = turns.size(); turn-- > 0;)
        reachFrom[turn] = std::max(reachFrom[turn + 1], needs[turns[turn]].reach(method.cutoff));
    const auto forced = static_cast<std::size_t>(
        std::ranges::count_if(turns, [&](std::size_t index) { return rankOf(index) == 0; }));

    std::size_t byWaves = forced;
    std::optional<FineMesh> best;
    double bestSpacing = 0;
    double lowestCost = forced > 0 ? std::numeric_limits<double>::infinity()
                                   : pairWeight * splitPairCost(periodic_, reachFrom[0]);
    for (const int order : splitOrders) {
        double spacing = std::numeric_limits<double>::infinity();
        for (std::size_t count = 1; count <= turns.size() && std::isfinite(rankOf(turns[count - 1]));
             ++count) {
            job.throwIfCancelled();
            const Need& need = needs[turns[count - 1]];
            spacing = std::min(spacing, widestFineSpacing(ensemble, order, need.alpha, need.tolerance));
            const std::optional<FineMesh> mesh =
                spacing > 0 ? fineMeshFor(periodic_, spacing, order) : std::nullopt;
            if (!mesh)
                break;
            const double cost = mesh->cost(periodic_.size(), targets, static_cast<double>(count)) +
                                pairWeight * splitPairCost(periodic_, reachFrom[count]);
            if (count >= forced && cost < lowestCost) {
                lowestCost = cost;
                byWaves = count;
                best = mesh;
                bestSpacing = spacing;
            }
        }
    }

    requests_.resize(needs.size());
    blurs_.resize(needs.size());
    const double force = std::max(reference_.rmsForce, ensemble.neighbourForce());
    double lastByWaves = 0;
    for (std::size_t turn = 0; turn < turns.size(); ++turn) {
        const std::size_t index = turns[turn];
        const Need& need = needs[index];
        // The pairs within the cutoff are summed faster with a small error, a share of the total. A second
        // try, which has no tolerance, sums them exactly.
        const double pairTolerance =
            need.tolerance > 0 ? 1e-2 * plannedBlur * std::max(need.real, need.reciprocal) / force : 0;
        requests_[index] = {.alpha = need.alpha, .tolerance = pairTolerance};
        if (turn >= byWaves) {
            requests_[index].withTail = true;
            requests_[index].reach = need.reach(method.cutoff);
            blurs_[index] = need.tolerance / 3;
            continue;
        }
        lastByWaves = std::max(lastByWaves, need.alpha);
        if (best)
            blurs_[index] = ensemble.forceErrorOf(fineMeshPairError(bestSpacing, best->order, need.alpha));
    }
    if (best) {
        fineMesh_.emplace(periodic_, reference_.targets, *best, job.silent());
        workingBytes_ = GridLayout(best->points, best->order).bytes();
    } else if (lastByWaves > 0) { // no mesh that is fine enough fits
        waves_.emplace(periodic_, lastByWaves, job);
    }
}

std::vector<Vec3> ErrorSplit::waveForces(double alpha, const Job& job) const {
    return fineMesh_ ? fineMesh_->at(alpha, job).forces
                     : waves_.value().at(alpha, reference_.targets, job).forces;
}

bool ErrorSplit::resolves(std::size_t index, const MeasuredPoint& point) const {
    // Where the reference itself is too coarse, no finer split would help.
    if (blurs_.empty() || needsPlainSum(reference_, std::array{point}))
        return true;
    const double real = point.real.value;
    const double reciprocal = point.reciprocal.value;
    const double residual = reference_.residual.value_or(0);
    const double rounding = requests_[index].withTail ? 0 : 1e-14 * reference_.rmsForce;
    return blurs_[index] <= std::max(acceptedBlur * std::min(real, reciprocal), rounding) &&
           (requests_[index].withTail ? mayBeDifference(reciprocal, real, residual, acceptedBlur)
                                      : mayBeDifference(real, reciprocal, residual, acceptedBlur));
}

} // namespace p3m
