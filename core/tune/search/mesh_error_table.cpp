#include "core/tune/search/mesh_error_table.h"

#include "core/mesh/mesh_rules.h"
#include "core/support/limits.h"

#include <algorithm>

namespace p3m {
namespace {

constexpr double logAlphaStep = 0.12;

/// The even spacing with the same error: each axis adds about h^2P to its square.
double equivalentSpacing(const Cell& cell, const MeshSize& mesh, int order) {
    const double largest = largestSpacing(cell, mesh);
    double mean = 0;
    for (std::size_t axis = 0; axis < 3; ++axis)
        mean += std::pow(cell.edge(axis) / mesh[axis] / largest, 2 * order) / 3;
    return largest * std::pow(mean, 0.5 / order);
}

} // namespace

double MeshErrorTable::alphaAt(double step) const {
    return topAlpha_ * std::exp(logAlphaStep * step);
}

double MeshErrorTable::stepOf(double alpha) const {
    return std::log(alpha / topAlpha_) / logAlphaStep;
}

double MeshErrorTable::errorAt(double step) const {
    const int below = static_cast<int>(std::floor(step));
    const double error = boundedError(entry_(below));
    return step == below ? error : error * std::pow(boundedError(entry_(below + 1)) / error, step - below);
}

int MeshErrorTable::lastStepWhere(const std::function<bool(int step)>& holds, int start) {
    // Bisection between a step so low that it is taken to hold, and step 0, which is taken to fail.
    int holding = -160;
    int failing = 0;
    int step = std::clamp(start, holding + 1, failing - 1);
    // High steps have many aliases and are slow to evaluate, so the way up is taken in short strides.
    for (int stride = 1; failing - holding > 1; stride *= 2) {
        const bool held = holds(step);
        (held ? holding : failing) = step;
        step += held ? std::min(stride, 1 - step / 4) : -stride;
        if (step <= holding || step >= failing)
            step = holding + (failing - holding) / 2;
    }
    return holding;
}

MeshErrorTables::MeshErrorTables(const SearchSpace& space, Job job) : space_(space), job_(std::move(job)) {
    if (space.slab) {
        profile_.emplace(space.ensemble, *space.slab);
        space_.ensemble = {space.meshCell(), space.ensemble.charges, space.ensemble.prefactor};
        space_.slab.reset();
    }
}

MeshErrorTable MeshErrorTables::tableOf(const MeshSize& mesh, int order) {
    MeshErrorTable periodic = periodicTableOf(mesh, order);
    if (!profile_)
        return periodic;
    return {periodic.topAlpha_, [periodic, profile = *profile_](int step) {
                return periodic.entry_(step) * std::sqrt(profile.period / profile.cellHeight *
                                                         profile.crowding(1 / periodic.alphaAt(step)));
            }};
}

// The error depends on hα alone once the sum over modes is as good as an integral. That takes many points
// along each axis, at nearly the same spacing.
bool MeshErrorTables::sharesEntries(const MeshSize& mesh) const {
    const Cell& cell = space_.ensemble.cell;
    const double finest = std::min({cell.edge(0) / mesh[0], cell.edge(1) / mesh[1], cell.edge(2) / mesh[2]});
    return std::ranges::min(mesh) >= 20 && largestSpacing(cell, mesh) < 1.3 * finest &&
           space_.cutoff.value_or(0) < 0.51 * cell.narrowestWidth();
}

const MeshErrorTables::SharedEntry& MeshErrorTables::sharedEntry(int order, double spacingTimesAlpha) {
    if (const auto known = shared_.find({order, spacingTimesAlpha}); known != shared_.end())
        return known->second;
    const double edge = 2 * std::ceil(std::clamp(5 / spacingTimesAlpha, 16.0, 0.5 * limits::meshPerAxis));
    const int points = static_cast<int>(edge);
    Ensemble unitSpaced = space_.ensemble;
    unitSpaced.cell = Cell(CellShape{{edge, edge, edge}, unitSpaced.cell.shape().angles});
    const Method method = space_.methodWith({points, points, points}, order, 1);
    const FullEstimate estimate(unitSpaced, method, Precision::rough);

    const bool pushesItself = MeshRules(method).keepsSelfForce();
    const double selfForce = pushesItself ? estimate.selfForceError(spacingTimesAlpha, job_) : 0;
    const double pairs = std::max(0.0, squared(estimate.at(spacingTimesAlpha, job_)) - squared(selfForce));
    return shared_[{order, spacingTimesAlpha}] = {pairs / squared(unitSpaced.forceErrorOf(1)), selfForce};
}

MeshErrorTable MeshErrorTables::periodicTableOf(const MeshSize& mesh, int order) {
    job_.throwIfCancelled();
    const Ensemble& ensemble = space_.ensemble;
    const double spacingTimesAlpha = highestSpacingTimesAlphaOf(space_);
    if (sharesEntries(mesh)) {
        const double spacing = equivalentSpacing(ensemble.cell, mesh, order);
        // At fixed hα, Q goes as 1/h and a self-force as 1/h².
        return {spacingTimesAlpha / spacing, [this, order, spacingTimesAlpha, spacing](int step) {
                    const SharedEntry& entry =
                        sharedEntry(order, spacingTimesAlpha * std::exp(logAlphaStep * step));
                    return std::hypot(space_.ensemble.forceErrorOf(entry.pairError / spacing),
                                      entry.selfForce / squared(spacing));
                }};
    }
    const double topAlpha = spacingTimesAlpha / largestSpacing(ensemble.cell, mesh);
    return {
        topAlpha, [this, order, mesh, topAlpha](int step) {
            if (const auto known = own_.find({order, mesh, step}); known != own_.end())
                return known->second;
            const FullEstimate estimate(space_.ensemble, space_.methodWith(mesh, order, 1), Precision::rough);
            return own_[{order, mesh, step}] = estimate.at(topAlpha * std::exp(logAlphaStep * step), job_);
        }};
}

} // namespace p3m
