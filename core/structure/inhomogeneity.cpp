#include "core/structure/inhomogeneity.h"

#include "core/structure/lattice_order.h"
#include "core/structure/nearest_image.h"
#include "core/structure/structure_factor.h"
#include "core/system/charges.h"
#include "core/system/random.h"

#include <algorithm>
#include <numeric>

namespace p3m {
namespace {

/// The charges sorted into the sub-cells of a cell.
class SubCellCensus {
public:
    struct Resident {
        Vec3 place; ///< fractional
        double squaredCharge;
    };

    SubCellCensus(const Configuration& charged, const Cell& cell, const std::array<int, 3>& counts)
        : counts_(counts), residents_(charged.size()), starts_(counts[0] * counts[1] * counts[2] + 1) {
        std::vector<Vec3> places;
        places.reserve(charged.size());
        for (const Vec3& position : charged.positions) {
            places.push_back(cell.toWrappedFractional(position));
            ++starts_[indexOf(slotOf(places.back()))];
        }
        std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
        for (std::size_t index = 0; index < places.size(); ++index)
            residents_[--starts_[indexOf(slotOf(places[index]))]] = {places[index],
                                                                     squared(charged.charges[index])};
    }

    std::size_t subCellCount() const { return starts_.size() - 1; }
    std::span<const Resident> all() const { return residents_; }
    std::span<const Resident> in(std::size_t subCell) const {
        return all().subspan(starts_[subCell], starts_[subCell + 1] - starts_[subCell]);
    }

    /// The sub-cell of this place and those that touch it, each once.
    std::vector<std::size_t> around(const Vec3& place) const {
        const std::array<int, 3> slot = slotOf(place);
        const auto step = [&](std::size_t axis, int by) {
            return (slot[axis] + by - 1 + counts_[axis]) % counts_[axis];
        };
        std::vector<std::size_t> subCells;
        for (int a = 0; a < std::min(3, counts_[0]); ++a)
            for (int b = 0; b < std::min(3, counts_[1]); ++b)
                for (int c = 0; c < std::min(3, counts_[2]); ++c)
                    subCells.push_back(indexOf({step(0, a), step(1, b), step(2, c)}));
        return subCells;
    }

private:
    std::array<int, 3> slotOf(const Vec3& place) const {
        const auto along = [&](std::size_t axis) {
            return std::min(counts_[axis] - 1, static_cast<int>(place[axis] * counts_[axis]));
        };
        return {along(0), along(1), along(2)};
    }
    std::size_t indexOf(const std::array<int, 3>& slot) const {
        return (slot[0] * counts_[1] + slot[1]) * counts_[2] + slot[2];
    }

    std::array<int, 3> counts_;
    std::vector<Resident> residents_;
    std::vector<std::size_t> starts_;
};

/// The sum of `value` over the items; beyond `most` of them, from that many, evenly spaced.
template <class Item, class Value>
double sampledSum(std::span<const Item> items, std::size_t most, Random& random, const Value& value) {
    const std::size_t taken = std::min(items.size(), most);
    const double stride = taken < items.size() ? static_cast<double>(items.size()) / taken : 1;
    const double shift = taken < items.size() ? random.uniform(0, 1 - 1e-9) : 0;
    double sum = 0;
    for (std::size_t index = 0; index < taken; ++index)
        sum += value(items[static_cast<std::size_t>((index + shift) * stride)]);
    return sum * stride;
}

double closePairsOverRandom(const Configuration& charged, double radius, const Job& job) {
    const NearestImage images(charged.cell);
    const ChargeSums sums = sumsOf(charged.charges);
    const double expected = (squared(sums.squares) - sums.fourthPowers) * images.randomShareWithin(radius);
    if (!(expected > 0))
        return 1;
    std::array<int, 3> counts{};
    for (std::size_t axis = 0; axis < 3; ++axis)
        counts[axis] = static_cast<int>(std::clamp(images.cell().width(axis) / radius, 1.0, 48.0));
    const SubCellCensus census(charged, images.cell(), counts);

    const bool exact = charged.size() <= 1000;
    Random random(1);
    using Resident = SubCellCensus::Resident;
    const auto weightAround = [&](const Resident& centre) {
        job.throwIfCancelled();
        const auto weightOf = [&](const Resident& other) {
            const bool close = &other != &centre && images.distance(other.place - centre.place) < radius;
            return close ? other.squaredCharge : 0.0;
        };
        const std::vector<std::size_t> subCells = census.around(centre.place);
        double weight = 0;
        for (const std::size_t subCell : subCells)
            weight += sampledSum(census.in(subCell), exact ? 1000 : 162 / subCells.size(), random, weightOf);
        return centre.squaredCharge * weight;
    };
    return sampledSum(census.all(), 4000, random, weightAround) / expected;
}

double densityContrastOf(const Configuration& charged) {
    const Cell cell = charged.cell.reduced();
    const double wanted = std::clamp(charged.size() / 8.0, 8.0, 216.0);
    const double side = std::cbrt(cell.volume() / wanted);
    std::array<int, 3> counts{};
    for (std::size_t axis = 0; axis < 3; ++axis)
        counts[axis] = static_cast<int>(std::clamp(std::round(cell.edge(axis) / side), 1.0, wanted));
    const SubCellCensus census(charged, cell, counts);
    const double mean = static_cast<double>(charged.size()) / census.subCellCount();
    double squares = 0;
    for (std::size_t subCell = 0; subCell < census.subCellCount(); ++subCell)
        squares += squared(census.in(subCell).size() - mean);
    return squares / (mean * (census.subCellCount() - 1));
}

double longWaveStructureOf(const Configuration& charged, const Job& job) {
    // The longest waves are wanted. In a cube, 40 pairs ±k lie within 2.7 waves per edge. In a long, thin
    // cell the second bound takes the
    // 40 longest waves along it instead.
    const double waves =
        std::min(2.7 / std::cbrt(charged.cell.volume()), 40.5 / charged.cell.reduced().longestEdge());
    const StructureFactor structure = measureStructureFactor(charged, 2 * std::numbers::pi * waves, 1, job);
    return structure.shells.empty() ? 1 : structure.shells.front().value;
}

} // namespace

Inhomogeneity measureInhomogeneity(const Configuration& configuration, double radius, const Job& job) {
    const Configuration charged = chargedPart(configuration);
    if (charged.size() < 2)
        return {1, 1, 1};
    return {closePairsOverRandom(charged, radius, job), densityContrastOf(charged),
            longWaveStructureOf(charged, job), measureLatticeOrder(charged, job)};
}

} // namespace p3m
