#include "core/tune/search/search.h"

#include "core/estimate/layers.h"
#include "core/estimate/real_space.h"
#include "core/support/rounding.h"

#include <boost/math/tools/minima.hpp>

#include <algorithm>
#include <queue>
#include <span>

namespace p3m {
namespace {

/// Consecutive meshes of one order that are not yet tried.
struct UntriedMeshes {
    double leastCost = 0; ///< of any of them, at leastCutoff
    int order = 0;
    std::span<const MeshSize> meshes;
    double leastCutoff = 0; ///< what a finer mesh than all these needs

    /// Puts the most promising on top of a priority queue.
    bool operator<(const UntriedMeshes& other) const { return leastCost > other.leastCost; }
};

std::span<const MeshSize> meshesBetween(const std::vector<MeshSize>& meshes, double fewest, double most) {
    const auto first = std::ranges::lower_bound(meshes, fewest, {}, pointCount);
    return {first, std::max(first, std::ranges::upper_bound(meshes, most, {}, pointCount))};
}

ErrorFactors productOf(const ErrorFactors& one, const ErrorFactors& other) {
    return {one.real * other.real, one.mesh * other.mesh};
}

} // namespace

SettingSearch::SettingSearch(const SearchSpace& space, CostModel costs, const Job& job, ErrorHints hints)
    : space_(space), cutoffs_(space), costs_(std::move(costs)), job_(job), optimiser_(space, job),
      hints_(std::move(hints)), estimatedLayers_(space.slab ? layerError(space.ensemble, *space.slab) : 0) {
    for (const int order : ordersOf(space_))
        meshes_[order] = meshesOf(space_, order);
}

ErrorParts SettingSearch::evaluate(const Key& key, double cutoff, double alpha, Precision precision) const {
    const double used = space_.alpha.value_or(rounded(alpha, 4));
    const FullEstimate estimate(space_.ensemble, space_.methodWith(key.second, key.first, cutoff), precision);
    return {cutoff, used, exactRealSpaceError(space_.ensemble, cutoff, used, space_.slab),
            estimate.at(used, job_)};
}

ErrorParts SettingSearch::leastErrorAt(const Key& key, double cutoff, Precision precision) {
    const ErrorFactors factors = calibrationOf(key);
    double alpha = optimiser_.leastError(key.second, key.first, cutoff, factors).alpha;
    if (precision != Precision::rough && !space_.alpha) {
        // The variable is a factor on α, so that the search is the same in any unit of length.
        const auto totalAt = [&](double factor) {
            return evaluate(key, cutoff, factor * alpha, Precision::rough).total(factors);
        };
        const double highest = std::min(1.08, highestAlphaOf(space_, key.second, cutoff) / alpha);
        std::uintmax_t evaluations = 10;
        alpha *= boost::math::tools::brent_find_minima(totalAt, 0.92, highest, 10, evaluations).first;
    }
    return evaluate(key, cutoff, alpha, precision);
}

ErrorParts SettingSearch::refine(const Candidate& candidate, double target, Precision precision) {
    const auto& [key, rough] = candidate;
    // At the shortest cutoff there is accuracy to spare, and α is free to make the most of it.
    ErrorParts refined = rough.cutoff <= cutoffs_.shortest
                             ? leastErrorAt(key, cutoffs_.shortest, precision)
                             : evaluate(key, rough.cutoff, rough.alpha, precision);
    const double needed = cutoffs_.neededFor(target, refined.alpha, refined.mesh, calibrationOf(key));
    if (needed > cutoffs_.longest)
        return cutoffs_.shortest < cutoffs_.longest ? leastErrorAt(key, cutoffs_.longest, precision)
                                                    : refined;
    refined.cutoff = std::min(roundedUp(needed, 3), cutoffs_.longest);
    if (refined.alpha * refined.cutoff > cutoffs_.highestAlphaTimesCutoff)
        return leastErrorAt(key, refined.cutoff, precision);
    refined.real = exactRealSpaceError(space_.ensemble, refined.cutoff, refined.alpha, space_.slab);
    return refined;
}

ErrorFactors SettingSearch::calibrationOf(const Key& key) const {
    if (const auto own = calibrations_.find(key); own != calibrations_.end())
        return own->second;
    const auto focused = factors_.find(key);
    return productOf(latestCorrection_, focused == factors_.end() ? latestFactors_ : focused->second);
}

ErrorFactors SettingSearch::factorsAt(const Method& method, double alpha) const {
    if (!hints_.factors)
        return {};
    const ErrorFactors factors = hints_.factors(method, alpha, job_);
    // An estimate that has underflowed gives no ratio.
    return {std::isnormal(factors.real) ? factors.real : latestFactors_.real,
            std::isnormal(factors.mesh) ? factors.mesh : latestFactors_.mesh};
}

bool SettingSearch::focus(const Key& key, const ErrorParts& parts) {
    if (!hints_.factors || calibrations_.contains(key))
        return false;
    factors_[key] = latestFactors_ =
        factorsAt(space_.methodWith(key.second, key.first, parts.cutoff), parts.alpha);
    return true;
}

// The hinted factors change slowly with the setting, so those of the last one lead close to the next.
std::optional<ErrorParts> SettingSearch::shortestCutoff(const Key& key, double target) {
    const auto leastError = [&] {
        return optimiser_.leastError(key.second, key.first, cutoffs_.longest, calibrationOf(key));
    };
    if (hints_.factors && factors_.empty())
        focus(key, leastError());
    const auto first = optimiser_.shortestCutoff(key.second, key.first, target, calibrationOf(key));
    if (!hints_.factors || factors_.contains(key))
        return first;
    const ErrorParts near = first ? *first : leastError();
    if (near.total(calibrationOf(key)) > 10 * target || !focus(key, near))
        return first;
    return optimiser_.shortestCutoff(key.second, key.first, target, calibrationOf(key));
}

ErrorParts SettingSearch::hinted(const Setting& setting, Precision precision) const {
    const Method& method = setting.method;
    const ErrorFactors factors = factorsAt(method, setting.alpha);
    return {method.cutoff, setting.alpha,
            factors.real * exactRealSpaceError(space_.ensemble, method.cutoff, setting.alpha, method.slab),
            factors.mesh * FullEstimate(space_.ensemble, method, precision).at(setting.alpha, job_)};
}

void SettingSearch::calibrate(const Setting& setting, const ErrorFactors& correction) {
    latestCorrection_ = correction;
    calibrations_[{setting.method.order, setting.method.mesh}] =
        productOf(correction, factorsAt(setting.method, setting.alpha));
}

double SettingSearch::calibratedTotal(const Setting& setting) const {
    const Key key{setting.method.order, setting.method.mesh};
    const ErrorParts parts = evaluate(key, setting.method.cutoff, setting.alpha, Precision::standard);
    return std::hypot(parts.total(calibrationOf(key)), layers());
}

Setting SettingSearch::settingOf(const Key& key, const ErrorParts& parts) const {
    const Method method = space_.methodWith(key.second, key.first, parts.cutoff);
    return {method, parts.alpha, std::hypot(parts.total(), estimatedLayers_), costs_.of(method)};
}

Setting SettingSearch::withCutoff(const Setting& setting, double cutoff) const {
    const Key key{setting.method.order, setting.method.mesh};
    return settingOf(key, evaluate(key, cutoff, setting.alpha, Precision::standard));
}

Setting SettingSearch::withBestAlpha(const Setting& setting) {
    const Key key{setting.method.order, setting.method.mesh};
    return settingOf(key, leastErrorAt(key, setting.method.cutoff, Precision::standard));
}

// Branch and bound. A coarser mesh needs at least as long a cutoff, which bounds the cost of every
// run of meshes that lies below one already tried.
std::optional<SettingSearch::Candidate> SettingSearch::cheapestCandidate(double target,
                                                                         const Restriction& restriction,
                                                                         const std::set<Key>& rejected) {
    const auto costWith = [&](const MeshSize& mesh, int order, double cutoff) {
        return costs_.of(space_.methodWith(mesh, order, cutoff)).total();
    };
    std::priority_queue<UntriedMeshes> untried;
    const auto postpone = [&](int order, std::span<const MeshSize> meshes, double leastCutoff) {
        if (!meshes.empty())
            untried.push({costWith(meshes.front(), order, leastCutoff), order, meshes, leastCutoff});
    };
    for (const auto& [order, meshes] : meshes_)
        if (order >= restriction.lowestOrder && order <= restriction.highestOrder)
            postpone(order, meshesBetween(meshes, restriction.fewestPoints, restriction.mostPoints),
                     cutoffs_.shortest);

    std::optional<Candidate> best;
    double bestCost = restriction.highestCost;
    // With a fixed cutoff the bounds are exact, and a mesh that is a small part of the cost still counts.
    const double worthwhile = space_.cutoff ? 1 : 0.995;
    while (!untried.empty() && untried.top().leastCost < worthwhile * bestCost) {
        const UntriedMeshes run = untried.top();
        untried.pop();
        // There are more fine meshes than coarse ones, so the middle spacing lies a third of the way along.
        const std::size_t middle = run.meshes.size() / (run.meshes.size() > 16 ? 3 : 2);
        const Key key{run.order, run.meshes[middle]};
        postpone(run.order, run.meshes.subspan(middle + 1), run.leastCutoff);
        const auto parts = shortestCutoff(key, target);
        if (!parts || parts->cutoff > restriction.longestCutoff || rejected.contains(key))
            continue;
        postpone(run.order, run.meshes.first(middle), parts->cutoff);
        if (const double cost = costWith(key.second, run.order, parts->cutoff); cost < bestCost) {
            bestCost = cost;
            best = {key, *parts};
        }
    }
    return best;
}

std::optional<Setting> SettingSearch::cheapest(double wholeTarget, const Restriction& restriction,
                                               Precision precision) {
    if (!(layers() < wholeTarget))
        return std::nullopt;
    const double target = wholeTarget * std::sqrt(1 - squared(layers() / wholeTarget));
    std::set<Key> rejected;
    for (const Method& method : restriction.tried)
        rejected.emplace(method.order, method.mesh);
    while (const auto candidate = cheapestCandidate(target, restriction, rejected)) {
        focus(candidate->key, candidate->parts);
        const ErrorParts refined = refine(*candidate, target, precision);
        if (refined.total(calibrationOf(candidate->key)) <= target)
            return settingOf(candidate->key, refined);
        rejected.insert(candidate->key);
    }
    return std::nullopt;
}

Setting SettingSearch::mostAccurate(double mostPoints) {
    Key best;
    double leastTotal = unbounded;
    for (const auto& [order, meshes] : meshes_) {
        const auto allowed = meshesBetween(meshes, 0, mostPoints);
        const Key key{order, allowed.empty() ? meshes.front() : allowed.back()};
        const ErrorFactors factors = calibrationOf(key);
        const double total =
            optimiser_.leastError(key.second, order, cutoffs_.longest, factors).total(factors);
        if (total < leastTotal) {
            leastTotal = total;
            best = key;
        }
    }
    return mostAccurateOf(best, Precision::standard);
}

Setting SettingSearch::mostAccurateWith(const MeshSize& mesh, int order) {
    return mostAccurateOf({order, mesh}, Precision::rough);
}

Setting SettingSearch::mostAccurateOf(const Key& key, Precision precision) {
    if (hints_.factors)
        focus(key, optimiser_.leastError(key.second, key.first, cutoffs_.longest, calibrationOf(key)));
    return settingOf(key, leastErrorAt(key, cutoffs_.longest, precision));
}

} // namespace p3m
