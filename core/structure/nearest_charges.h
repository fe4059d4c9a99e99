#pragma once

#include "core/forces/neighbour_grid.h"

#include <algorithm>
#include <numbers>

namespace p3m {

/// The offsets from the charge at `place` to the charges and periodic images around it, the nearest first.
/// There are up to `count`, within `radius`, which must not exceed the grid's.
inline std::vector<Vec3> nearestCharges(const NeighbourGrid& grid, std::size_t place, std::size_t count,
                                        double radius) {
    const auto& [x, y, z, charge] = grid.sorted();
    std::vector<NeighbourGrid::Run> runs;
    grid.findRuns(place, runs);
    std::vector<Vec3> offsets;
    for (const auto& [begin, end, centre] : runs)
        for (std::size_t other = begin; other < end; ++other)
            if (const Vec3 offset = Vec3{x[other], y[other], z[other]} - centre;
                squaredNorm(offset) < radius * radius)
                offsets.push_back(offset);
    const auto beyond = offsets.begin() + static_cast<std::ptrdiff_t>(std::min(count + 1, offsets.size()));
    std::ranges::partial_sort(offsets, beyond, {}, [](const Vec3& offset) { return squaredNorm(offset); });
    return {offsets.begin() + 1, beyond}; // the first is the charge itself
}

/// The cube root of the volume that each of `count` neighbours has. Unlike the mean spacing in the cell, it
/// does not change with a vacuum elsewhere. With fewer neighbours, the search's radius bounds their volume.
inline double localSpacing(std::span<const Vec3> nearest, std::size_t count, double radius) {
    return (nearest.size() >= count ? norm(nearest[count - 1]) : radius) *
           std::cbrt(4 * std::numbers::pi / 3 / static_cast<double>(std::min(count, nearest.size() + 1)));
}

} // namespace p3m
