#include "core/structure/lattice_order.h"

#include "core/structure/nearest_image.h"
#include "core/support/parallel.h"
#include "core/system/random.h"

#include <algorithm>
#include <numbers>
#include <numeric>
#include <span>

namespace p3m {
namespace {

constexpr std::size_t latticeProbes = 32;
constexpr std::size_t latticeNeighbours = 128; // enough to reach the next unit cell of a porous framework
constexpr std::size_t neighboursForSpacing = 24;

/// The nearest neighbours of one charge.
struct Surroundings {
    std::vector<Vec3> offsets;     ///< fractional, the nearest first
    double spacing = 0;            ///< the cube root of the volume that each of the nearest has
    std::vector<double> distances; ///< of the offsets

    /// To a fifth of the spacing.
    bool hasNeighbourAt(const Vec3& translation, const Cell& cell) const {
        const double tolerance = 0.2 * spacing;
        const double length = norm(cell.displacement(translation));
        const bool mayWrap = length + distances.back() + tolerance > cell.narrowestWidth();
        const auto firstBeyond = [&](double distance) {
            return offsets.begin() + (std::ranges::upper_bound(distances, distance) - distances.begin());
        };
        return std::any_of(mayWrap ? offsets.begin() : firstBeyond(length - tolerance),
                           mayWrap ? offsets.end() : firstBeyond(length + tolerance),
                           [&](const Vec3& offset) {
                               return squaredNorm(cell.displacement(withinHalfACell(offset - translation))) <=
                                      squared(tolerance);
                           });
    }
};

Surroundings surroundingsOf(std::size_t centre, const std::vector<Vec3>& places, const Cell& cell) {
    const auto offsetTo = [&](std::size_t other) { return withinHalfACell(places[other] - places[centre]); };
    std::vector<std::pair<double, std::size_t>> others;
    others.reserve(places.size());
    for (std::size_t other = 0; other < places.size(); ++other)
        if (other != centre)
            others.emplace_back(squaredNorm(cell.displacement(offsetTo(other))), other);
    const std::size_t count = std::min(others.size(), latticeNeighbours);
    const auto beyond = others.begin() + static_cast<std::ptrdiff_t>(count);
    std::ranges::nth_element(others, beyond);
    std::sort(others.begin(), beyond);
    Surroundings surroundings;
    for (std::size_t rank = 0; rank < count; ++rank) {
        surroundings.offsets.push_back(offsetTo(others[rank].second));
        surroundings.distances.push_back(std::sqrt(others[rank].first));
    }
    const std::size_t nearest = std::min(count, neighboursForSpacing);
    surroundings.spacing = surroundings.distances[nearest - 1] *
                           std::cbrt(4 * std::numbers::pi / 3 / static_cast<double>(nearest));
    return surroundings;
}

double latticeOrderOf(const std::vector<Vec3>& places, const Cell& cell, const Job& job) {
    if (places.size() < 4)
        return 0;
    std::vector<std::size_t> centres(places.size());
    std::iota(centres.begin(), centres.end(), std::size_t{0});
    Random(1).shuffle(centres);
    centres.resize(std::min(centres.size(), latticeProbes));
    std::vector<Surroundings> probes(centres.size());
    parallelForEach(centres.size(), [&](std::size_t probe) {
        job.throwIfCancelled();
        probes[probe] = surroundingsOf(centres[probe], places, cell);
    });

    const auto probesWith = [&](const Vec3& translation, std::size_t among) {
        return std::ranges::count_if(
            std::span(probes).first(std::min(among, probes.size())),
            [&](const Surroundings& probe) { return probe.hasNeighbourAt(translation, cell); });
    };
    // The translations to try are the offsets around a few of the probes. The probe that gave one does not
    // count. In a dense cluster any short one finds a neighbour, so what the same length finds in other
    // directions is taken off.
    constexpr int turns = 8;
    Random random(1);
    double most = 0;
    for (std::size_t probe = 0; probe < 4; ++probe)
        for (const Vec3& translation : probes[probe].offsets) {
            if (probesWith(translation, 6) < 2) // most fail here, which saves asking every probe
                continue;
            auto found = static_cast<double>(probesWith(translation, latticeProbes) - 1);
            const double length = norm(cell.displacement(translation));
            for (int turn = 0; turn < turns && found > most; ++turn) {
                const Vec3 turned = cell.toFractional(cell.origin() + length * random.direction());
                found -= static_cast<double>(probesWith(turned, latticeProbes)) / turns;
            }
            most = std::max(most, found);
        }
    return most / static_cast<double>(probes.size() - 1);
}

} // namespace

double measureLatticeOrder(const Configuration& configuration, const Job& job) {
    const Cell cell = configuration.cell.reduced();
    std::vector<Vec3> positive;
    std::vector<Vec3> negative;
    for (std::size_t index = 0; index < configuration.size(); ++index)
        if (const double charge = configuration.charges[index]; charge != 0)
            (charge > 0 ? positive : negative).push_back(cell.toFractional(configuration.positions[index]));
    return std::max(latticeOrderOf(positive, cell, job), latticeOrderOf(negative, cell, job));
}

} // namespace p3m
