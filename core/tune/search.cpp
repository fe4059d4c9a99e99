#include "core/tune/search.h"

#include <algorithm>
#include <queue>
#include <span>

namespace p3m {
namespace {

/// Consecutive meshes of one order that are not yet tried.
struct UntriedMeshes {
    double leastCost = 0; ///< that of the coarsest, at leastCutoff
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

} // namespace

SettingSearch::SettingSearch(const SearchSpace& space, CostModel costs, Job job, Precision precision)
    : space_(space), costs_(std::move(costs)), job_(std::move(job)), precision_(precision), sketcher_(space) {
    for (const int order : ordersOf(space_))
        meshes_[order] = meshesOf(space_, order);
}

MeshTrial SettingSearch::trialOf(const Key& key) const {
    return {space_, key.second, key.first, precision_, job_};
}

Calibration SettingSearch::calibrationOf(const Key& key) const {
    const auto own = calibrations_.find(key);
    return own == calibrations_.end() ? latestCalibration_ : own->second;
}

void SettingSearch::calibrate(const Method& method, const Calibration& calibration) {
    calibrations_[{method.order, method.mesh}] = latestCalibration_ = calibration;
}

double SettingSearch::calibratedTotal(const Setting& setting) const {
    const Key key{setting.method.order, setting.method.mesh};
    return trialOf(key).at(setting.method.cutoff, setting.alpha).total(calibrationOf(key));
}

Setting SettingSearch::settingOf(const Key& key, const Balance& balance) const {
    const Method method = space_.methodWith(key.second, key.first, balance.cutoff);
    return {method, balance.alpha, balance.total(), costs_.of(method)};
}

Setting SettingSearch::withCutoff(const Setting& setting, double cutoff) const {
    const Key key{setting.method.order, setting.method.mesh};
    return settingOf(key, trialOf(key).at(cutoff, setting.alpha));
}

// Branch and bound. A finer mesh costs more and needs no longer a cutoff, which bounds the cost of every
// run of meshes that lies below one already tried.
std::optional<SettingSearch::Sketch>
SettingSearch::cheapestSketch(double target, const Restriction& restriction, const std::set<Key>& rejected) {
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
                     shortestCutoffOf(space_));

    std::optional<Sketch> best;
    double bestCost = restriction.highestCost;
    while (!untried.empty() && untried.top().leastCost < 0.995 * bestCost) {
        const UntriedMeshes run = untried.top();
        untried.pop();
        // Smooth counts crowd at the fine end, so a third of the way is the middle in spacing.
        const std::size_t middle = run.meshes.size() / (run.meshes.size() > 16 ? 3 : 2);
        const Key key{run.order, run.meshes[middle]};
        postpone(run.order, run.meshes.subspan(middle + 1), run.leastCutoff);
        const auto balance = sketcher_.sketch(key.second, run.order, target, calibrationOf(key), job_);
        if (!balance || balance->cutoff > restriction.longestCutoff || rejected.contains(key))
            continue;
        postpone(run.order, run.meshes.first(middle), balance->cutoff);
        if (const double cost = costWith(key.second, run.order, balance->cutoff); cost < bestCost) {
            bestCost = cost;
            best = {key, *balance};
        }
    }
    return best;
}

std::optional<Setting> SettingSearch::cheapest(double target, const Restriction& restriction) {
    std::set<Key> rejected;
    while (const auto sketch = cheapestSketch(target, restriction, rejected)) {
        const Calibration calibration = calibrationOf(sketch->key);
        const Balance settled = trialOf(sketch->key).settle(sketch->balance, target, calibration);
        if (settled.total(calibration) <= target)
            return settingOf(sketch->key, settled);
        rejected.insert(sketch->key);
    }
    return std::nullopt;
}

Setting SettingSearch::mostAccurate(double mostPoints) {
    const double cutoff = longestCutoffOf(space_);
    Key best;
    double leastTotal = unbounded;
    for (const auto& [order, meshes] : meshes_) {
        const auto allowed = meshesBetween(meshes, 0, mostPoints);
        const Key key{order, allowed.empty() ? meshes.front() : allowed.back()};
        const MeshTrial rough(space_, key.second, order, Precision::rough, job_);
        if (const double total = rough.bestAt(cutoff, calibrationOf(key)).total(calibrationOf(key));
            total < leastTotal) {
            leastTotal = total;
            best = key;
        }
    }
    return settingOf(best, trialOf(best).bestAt(cutoff, calibrationOf(best)));
}

} // namespace p3m
