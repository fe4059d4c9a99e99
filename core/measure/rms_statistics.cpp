#include "core/measure/rms_statistics.h"

#include <algorithm>
#include <array>

namespace p3m {
namespace {

struct PlacedTarget {
    std::array<double, 3> place;
    std::size_t index;
};

/// Halves the members across their longest extent until the groups are small.
void groupNeighbours(std::span<PlacedTarget> members, std::size_t largestGroup,
                     std::vector<std::uint32_t>& groups, std::vector<double>& sizes, const Job& job) {
    job.throwIfCancelled();
    if (members.size() <= largestGroup) {
        for (const PlacedTarget& member : members)
            groups[member.index] = static_cast<std::uint32_t>(sizes.size());
        sizes.push_back(static_cast<double>(members.size()));
        return;
    }
    std::array<double, 3> lowest = members.front().place;
    std::array<double, 3> highest = lowest;
    for (const PlacedTarget& member : members) {
        for (std::size_t axis = 0; axis < 3; ++axis) {
            lowest[axis] = std::min(lowest[axis], member.place[axis]);
            highest[axis] = std::max(highest[axis], member.place[axis]);
        }
    }
    const std::size_t longest = std::ranges::max(
        std::array{0, 1, 2}, {}, [&](std::size_t axis) { return highest[axis] - lowest[axis]; });
    const std::size_t half = members.size() / 2;
    std::ranges::nth_element(members, members.begin() + static_cast<std::ptrdiff_t>(half), {},
                             [&](const PlacedTarget& member) { return member.place[longest]; });
    groupNeighbours(members.first(half), largestGroup, groups, sizes, job);
    groupNeighbours(members.subspan(half), largestGroup, groups, sizes, job);
}

Measurement rootOf(double meanSquare, double variance) {
    const double rms = std::sqrt(meanSquare);
    return {rms, rms > 0 ? std::sqrt(variance) / (2 * rms) : 0};
}

} // namespace

RmsStatistics::RmsStatistics(const Reference& reference, const Job& job) : groups_(reference.targets.size()) {
    const Cell& cell = reference.charged.cell;
    std::vector<PlacedTarget> members;
    members.reserve(reference.targets.size());
    for (const std::size_t target : reference.targets) {
        const Vec3 place = cell.displacement(cell.toWrappedFractional(reference.charged.positions[target]));
        members.push_back({{place.x, place.y, place.z}, members.size()});
    }
    const std::size_t largestGroup =
        std::max(members.size() / 128, std::min<std::size_t>(members.size() / 7, 32));
    groupNeighbours(members, std::max<std::size_t>(largestGroup, 1), groups_, groupSizes_, job);
}

Measurement RmsStatistics::of(std::span<const Vec3> errors) const {
    std::vector<double> sums(groupSizes_.size());
    for (std::size_t target = 0; target < errors.size(); ++target)
        sums[groups_[target]] += squaredNorm(errors[target]);
    const auto count = static_cast<double>(errors.size());
    const auto groupCount = static_cast<double>(sums.size());
    double meanSquare = 0;
    for (const double sum : sums)
        meanSquare += sum / count;
    if (errors.size() <= 2) // one charge or one pair: a single draw, with no scatter to go by
        return rootOf(meanSquare, squared(meanSquare));
    double variance = 0;
    for (std::size_t group = 0; group < sums.size(); ++group)
        variance +=
            squared((sums[group] - groupSizes_[group] * meanSquare) / count) * groupCount / (groupCount - 1);
    return rootOf(meanSquare, variance);
}

Measurement rmsOverSystems(std::span<const Measurement> systems) {
    const auto count = static_cast<double>(systems.size());
    double meanSquare = 0;
    double within = 0;
    for (const Measurement& system : systems) {
        meanSquare += squared(system.value) / count;
        within += squared(2 * system.value * system.uncertainty / count);
    }
    double between = 0;
    for (const Measurement& system : systems)
        between += squared(squared(system.value) - meanSquare) / (count * std::max(count - 1, 1.0));
    // A few systems can agree by chance. So the uncertainty of their mean is never taken as less than what
    // their own uncertainties give.
    return rootOf(meanSquare, std::max(within, between));
}

} // namespace p3m
