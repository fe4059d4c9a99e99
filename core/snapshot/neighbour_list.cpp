#include "core/snapshot/neighbour_list.h"

#include "core/forces/near_pairs.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numeric>

namespace p3m::snapshot {
namespace {

/// The indices of values that are not negative, by ascending value. Such floats sort as their bits do, and
/// sorting byte by byte takes a third of the time of comparing them.
std::vector<std::uint32_t> ascendingOrderOf(std::span<const float> values) {
    const auto byteOf = [&](std::size_t index, std::size_t byte) {
        return std::bit_cast<std::uint32_t>(values[index]) >> 8 * byte & 0xFF;
    };
    std::array<std::array<std::uint32_t, 256>, sizeof(float)> starts{};
    for (std::size_t index = 0; index < values.size(); ++index)
        for (std::size_t byte = 0; byte < sizeof(float); ++byte)
            ++starts[byte][byteOf(index, byte)];
    std::vector<std::uint32_t> order(values.size());
    std::vector<std::uint32_t> next(values.size());
    std::iota(order.begin(), order.end(), 0);
    for (std::size_t byte = 0; byte < sizeof(float); ++byte) {
        std::exclusive_scan(starts[byte].begin(), starts[byte].end(), starts[byte].begin(), 0U);
        for (const std::uint32_t index : order)
            next[starts[byte][byteOf(index, byte)]++] = index;
        order.swap(next);
    }
    return order;
}

} // namespace

P3M_KERNELS_BEGIN

NeighbourList::NeighbourList(const NeighbourGrid& grid, std::size_t particle, double radius)
    : radius_(radius) {
    const std::size_t place = grid.placeOf(particle);
    std::vector<NeighbourGrid::Run> runs;
    grid.findRuns(place, runs);
    std::size_t candidates = 1;
    for (const NeighbourGrid::Run& run : runs)
        candidates += run.end - run.begin;
    std::vector<std::array<float, 4>> found(candidates);
    std::vector<float> distances(candidates);
    found[0] = {0, 0, 0, static_cast<float>(grid.sorted().charge[place])};
    std::size_t count = 1;
    simd::run([&]<class Register>(Register) {
        NearPairs pairs(grid, radius);
        const auto keep = [&] {
            const auto scaled = [scale = 1 / radius](double length) {
                return static_cast<float>(scale * length);
            };
            for (std::size_t pair = 0; pair < pairs.size(); ++pair) {
                found[count + pair] = {scaled(-pairs[NearPairs::x][pair]), scaled(-pairs[NearPairs::y][pair]),
                                       scaled(-pairs[NearPairs::z][pair]),
                                       static_cast<float>(pairs[NearPairs::product][pair])};
                distances[count + pair] = scaled(std::sqrt(pairs[NearPairs::distanceSquared][pair]));
            }
            count += pairs.size();
            pairs.clear();
        };
        for (NeighbourGrid::Run run : runs) {
            if (run.begin <= place && place < run.end) {
                pairs.add<Register, true>({run.begin, place, run.centre}, 1, keep);
                run.begin = place + 1;
            }
            pairs.add<Register, true>(run, 1, keep);
        }
        keep();
    });

    const std::vector<std::uint32_t> order = ascendingOrderOf(std::span(distances).first(count));
    for (std::vector<float>* const values : {&x_, &y_, &z_, &distance_, &charge_})
        values->resize(count);
    for (std::size_t index = 0; index < count; ++index) {
        const auto& [x, y, z, charge] = found[order[index]];
        x_[index] = x;
        y_[index] = y;
        z_[index] = z;
        charge_[index] = charge;
        distance_[index] = distances[order[index]];
    }
}

P3M_KERNELS_END

Neighbours NeighbourList::within(const Shell& shell) const {
    const auto firstFrom = [&](double distance) {
        return static_cast<std::size_t>(std::ranges::lower_bound(distance_, distance / radius_, {},
                                                                 [](float value) { return double{value}; }) -
                                        distance_.begin());
    };
    const std::size_t begin = std::max<std::size_t>(firstFrom(shell.inner), shell.withProbe ? 0 : 1);
    const std::size_t count = std::max(firstFrom(shell.outer), begin) - begin;
    const auto part = [&](const std::vector<float>& values) {
        return std::span(values).subspan(begin, count);
    };
    return {part(x_), part(y_), part(z_), part(distance_), part(charge_), radius_ / shell.outer};
}

} // namespace p3m::snapshot
