#include "core/tune/search_space.h"

#include "core/support/input_error.h"
#include "core/support/limits.h"
#include "core/support/number_text.h"
#include "core/support/rounding.h"

#include <algorithm>
#include <limits>

namespace p3m {
namespace {

bool keepsMeshCount(const SearchSpace& space, int points, int order) {
    return !space.engine || nextAcceptedMeshCount(*space.engine, points, order) == points;
}

std::vector<int> fastMeshCounts(const SearchSpace& space, int order) {
    static const std::vector<int> smooth = [] {
        std::vector<int> counts;
        for (int points = 2; points <= limits::meshPerAxis; points = nextSmoothCount(points + 1))
            counts.push_back(points);
        return counts;
    }();
    std::vector<int> counts;
    for (const int points : smooth)
        if (points >= order && keepsMeshCount(space, points, order))
            counts.push_back(points);
    return counts;
}

/// Whether the engine takes the order, and a locked mesh with it.
bool runsAtOrder(const SearchSpace& space, int order) {
    if (!space.engine)
        return true;
    const Method nearest = nearestAccepted(
        *space.engine, space.methodWith(space.mesh.value_or(MeshSize{}), order, 0), space.ensemble.cell);
    return nearest.order == order && nearest.mesh == space.mesh.value_or(nearest.mesh);
}

/// The orders of the scheme and the engine, whatever the mesh.
std::pair<int, int> orderBoundsOf(const SearchSpace& space) {
    if (space.order)
        return {*space.order, *space.order};
    const EngineLimits accepted =
        space.engine ? limitsOf(*space.engine, space.ensemble.cell) : EngineLimits{};
    return {std::max({accepted.lowestOrder, lowestOrder(space.scheme), space.lowestOrder}),
            std::min(accepted.highestOrder, space.highestOrder)};
}

} // namespace

void requireValid(const SearchSpace& space) {
    requireValid(space.ensemble.charges);
    requirePositive(space.ensemble.prefactor, "The prefactor");
    if (space.alpha)
        requirePositive(*space.alpha, "α");
    // The lowest order asks the least of a mesh, so only what is locked can be at fault.
    if (space.slab)
        requireValid(*space.slab, space.ensemble.cell);
    const int order = orderBoundsOf(space).first;
    const int layers = nextSmoothCount(std::max(32, fewestLayersOf(space, order)), 2);
    const Method probe =
        space.methodWith(space.mesh.value_or(MeshSize{32, 32, layers}), order, longestCutoffOf(space));
    requireValid(probe, space.ensemble.cell);
    if (space.engine)
        requireAccepted(*space.engine, probe, space.ensemble.cell);
}

int fewestLayersOf(const SearchSpace& space, int order) {
    return space.engine ? fewestLayersOf(*space.engine, space.methodWith({}, order, 1)) : 1;
}

std::vector<int> ordersOf(const SearchSpace& space) {
    std::vector<int> orders;
    const auto [lowest, highest] = orderBoundsOf(space);
    for (int order = lowest; order <= highest; ++order)
        if (runsAtOrder(space, order) && (space.order || !space.hasOnlyEvenOrders || order % 2 == 0))
            orders.push_back(order);
    return orders;
}

std::vector<MeshSize> meshesOf(const SearchSpace& space, int order) {
    if (space.mesh)
        return {*space.mesh};
    const Cell cell = space.meshCell();
    const std::vector<int> counts = fastMeshCounts(space, order);
    MeshSize least = space.leastMesh;
    least[2] = std::max(least[2], fewestLayersOf(space, order));
    std::array<std::size_t, 3> places{};
    for (std::size_t axis = 0; axis < 3; ++axis)
        places[axis] =
            static_cast<std::size_t>(std::ranges::lower_bound(counts, least[axis]) - counts.begin());
    std::vector<MeshSize> meshes;
    while (std::ranges::max(places) < counts.size()) {
        const MeshSize mesh{counts[places[0]], counts[places[1]], counts[places[2]]};
        meshes.push_back(mesh);
        // Axes whose spacings differ by a per cent or two step together, so a near cube gets a cubic mesh.
        const double coarse = 0.98 * largestSpacing(cell, mesh);
        for (std::size_t axis = 0; axis < 3; ++axis)
            if (cell.edge(axis) / mesh[axis] >= coarse)
                ++places[axis];
    }
    return meshes;
}

double longestCutoffOf(const SearchSpace& space) {
    if (space.cutoff)
        return *space.cutoff;
    const Cell cell = space.meshCell();
    // The slack keeps a width of 10 that was computed as 9.999999999999998 on the cutoff 5.
    double longest = 0.5 * cell.narrowestWidth() * (1 + 1e-14);
    if (space.engine)
        longest = std::min(longest, recordOf(*space.engine).tunedShareOfCutoff *
                                        limitsOf(*space.engine, cell).longestCutoff);
    return std::max(std::min(roundedDown(longest, 3), space.cutoffLimit.value_or(longest)),
                    space.cutoffFloor);
}

double shortestCutoffOf(const SearchSpace& space) {
    if (space.cutoff)
        return *space.cutoff;
    return std::clamp(rounded(0.5 * space.ensemble.neighbourDistance(), 3), space.cutoffFloor,
                      longestCutoffOf(space));
}

double highestSpacingTimesAlphaOf(const SearchSpace& space) {
    const double useful = space.mesh ? 2.5 : 1.49;
    return space.engine ? std::min(useful, recordOf(*space.engine).highestSpacingTimesAlpha - 0.01) : useful;
}

double highestAlphaTimesCutoffOf(const SearchSpace& space) {
    return space.engine && !space.alpha ? recordOf(*space.engine).highestAlphaTimesCutoff
                                        : std::numeric_limits<double>::infinity();
}

double highestAlphaOf(const SearchSpace& space, const MeshSize& mesh, double cutoff) {
    return std::min(highestSpacingTimesAlphaOf(space) / largestSpacing(space.meshCell(), mesh),
                    0.999 * highestAlphaTimesCutoffOf(space) / cutoff);
}

} // namespace p3m
