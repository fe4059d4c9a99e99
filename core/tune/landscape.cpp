#include "core/tune/landscape.h"

#include "core/support/parallel.h"
#include "core/tune/search/tuner.h"

#include <algorithm>

namespace p3m {
namespace {

/// Eleven of 4, 6, 8, 12, 16, …, from about one point for each eight charges on.
std::vector<int> mapMeshCounts(const SearchSpace& space) {
    constexpr std::size_t columns = 11;
    std::vector<int> counts;
    for (int points = 4; points <= limits::meshPerAxis; points *= 2) {
        counts.push_back(points);
        if (points < limits::meshPerAxis)
            counts.push_back(points * 3 / 2);
    }
    const double coarsest = 0.5 * space.meshCell().longestEdge() / space.ensemble.neighbourDistance();
    const auto first = std::min(std::ranges::lower_bound(counts, coarsest), counts.end() - columns);
    return {first, first + columns};
}

std::optional<MeshSize> mapMeshOf(const SearchSpace& space, int longestCount, int order) {
    MeshSize mesh = meshWithLongestAxis(space.meshCell(), longestCount);
    mesh[2] = std::max(mesh[2], fewestLayersOf(space, order));
    for (int& points : mesh) {
        points = nextSmoothCount(points);
        if (space.engine)
            points = nextAcceptedMeshCount(*space.engine, points, order);
    }
    return std::ranges::max(mesh) == longestCount ? std::optional(mesh) : std::nullopt;
}

/// With the hinted error, and with none below rounding.
Setting asShown(Setting setting, const SettingSearch& search, const SearchSpace& space,
                const ErrorHints& hints) {
    const double floor = roundingFloorOf(space.ensemble);
    setting.total = std::max(setting.total, floor);
    if (hints.factors)
        setting.snapshotTotal =
            std::max(std::hypot(search.hinted(setting, Precision::rough).total(), search.layers()), floor);
    return setting;
}

std::vector<Setting> cheapestAlongAccuracies(const SearchSpace& space, int order, const Job& job,
                                             const ErrorHints& hints) {
    SearchSpace oneOrder = space;
    oneOrder.order = order;
    SettingSearch search(oneOrder, space.priced(CostModel(space.ensemble)), job, hints);
    std::vector<Setting> settings;
    for (int halfDecades = 2; halfDecades <= 20; ++halfDecades) {
        const double target = space.ensemble.neighbourForce() * std::pow(10.0, -0.5 * halfDecades);
        if (!settings.empty() && settings.back().expectedTotal() <= target)
            continue;
        // A low order soon costs so much that it would squeeze all others into a corner of a plot.
        const double highestCost = settings.empty() ? unbounded : 300 * settings.front().cost.total();
        const auto setting = search.cheapest(target, {.highestCost = highestCost}, Precision::rough);
        if (!setting)
            break;
        settings.push_back(asShown(*setting, search, space, hints));
    }
    if (settings.empty() && space.mesh)
        settings.push_back(asShown(search.mostAccurate(), search, space, hints));
    return settings;
}

} // namespace

ErrorMap mapErrors(const SearchSpace& space, double cutoff, const Job& job, const ErrorHints& hints) {
    SearchSpace unlocked = space;
    unlocked.mesh.reset();
    unlocked.order.reset();
    unlocked.alpha.reset();
    unlocked.cutoff = cutoff;
    ErrorMap map{mapMeshCounts(space), ordersOf(unlocked), {}};
    map.cells.resize(map.orders.size());
    parallelForEach(map.orders.size(), [&](std::size_t row) {
        SearchSpace oneOrder = unlocked;
        oneOrder.order = map.orders[row];
        SettingSearch search(oneOrder, space.priced(CostModel(space.ensemble)), job, hints);
        for (const int count : map.meshCounts) {
            std::optional<Setting>& cell = map.cells[row].emplace_back();
            if (const auto mesh = mapMeshOf(space, count, map.orders[row]))
                cell = asShown(search.mostAccurateWith(*mesh, map.orders[row]), search, space, hints);
        }
    });
    return map;
}

CostFront costFrontOf(const SearchSpace& space, const Job& job, const ErrorHints& hints) {
    requireValid(space);
    const std::vector<int> orders = ordersOf(space);
    std::vector<std::vector<Setting>> byOrder(orders.size());
    parallelForEach(orders.size(), [&](std::size_t index) {
        byOrder[index] = cheapestAlongAccuracies(space, orders[index], job, hints);
    });
    std::vector<Setting> all;
    for (const auto& settings : byOrder)
        all.insert(all.end(), settings.begin(), settings.end());
    std::ranges::stable_sort(
        all, {}, [](const Setting& one) { return std::pair(one.cost.total(), one.expectedTotal()); });

    CostFront front;
    for (const Setting& setting : all) {
        // Settings tuned to one accuracy differ in it by a few per cent, which is no reason to pay more.
        const bool isMoreAccurate =
            front.unbeaten.empty() || setting.expectedTotal() < 0.8 * front.unbeaten.back().expectedTotal();
        (isMoreAccurate ? front.unbeaten : front.beaten).push_back(setting);
    }
    return front;
}

} // namespace p3m
