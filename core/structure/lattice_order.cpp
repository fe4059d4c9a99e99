#include "core/structure/lattice_order.h"

#include "core/structure/nearest_charges.h"
#include "core/structure/nearest_image.h"
#include "core/support/parallel.h"
#include "core/system/random.h"

#include <algorithm>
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

    /// Whether a neighbour lies at this fractional offset, to a fifth of the spacing.
    bool hasNeighbourAt(const Vec3& translation, const Cell& cell) const {
        const double tolerance = 0.2 * spacing;
        const double length = norm(cell.displacement(translation));
        const bool mayWrap =
            distances.empty() || length + distances.back() + tolerance > cell.narrowestWidth();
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

Surroundings surroundingsOf(const NeighbourGrid& grid, std::size_t centre, double radius, const Cell& cell) {
    const auto inFractions = [&](const Vec3& offset) { return cell.toFractional(cell.origin() + offset); };
    std::vector<Vec3> nearest = nearestCharges(grid, grid.placeOf(centre), latticeNeighbours, radius);
    // Only one image of a charge counts, since the others would make a lattice of every small periodic
    // system.
    std::erase_if(nearest, [&](const Vec3& offset) {
        const Vec3 place = inFractions(offset) + Vec3{1e-9, 1e-9, 1e-9};
        return withinHalfACell(place) != place;
    });
    Surroundings surroundings{
        .spacing =
            localSpacing(nearest, std::clamp<std::size_t>(nearest.size(), 1, neighboursForSpacing), radius)};
    for (const Vec3& offset : nearest) {
        surroundings.offsets.push_back(inFractions(offset));
        surroundings.distances.push_back(norm(offset));
    }
    return surroundings;
}

double latticeOrderOf(const Configuration& alike, const Job& job) {
    if (alike.size() < 4)
        return 0;
    const Cell& cell = alike.cell;
    // At the mean density, this radius holds twice as many neighbours as are wanted.
    const double radius =
        std::cbrt(0.5 * latticeNeighbours * cell.volume() / static_cast<double>(alike.size()));
    const NeighbourGrid grid(alike, radius, job);
    std::vector<std::size_t> centres(alike.size());
    std::iota(centres.begin(), centres.end(), std::size_t{0});
    Random(1).shuffle(centres);
    centres.resize(std::min(centres.size(), latticeProbes));
    std::vector<Surroundings> probes(centres.size());
    parallelForEach(centres.size(), [&](std::size_t probe) {
        job.throwIfCancelled();
        probes[probe] = surroundingsOf(grid, centres[probe], radius, cell);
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
    Configuration positive{configuration.cell.reduced()};
    Configuration negative = positive;
    for (std::size_t index = 0; index < configuration.size(); ++index)
        if (const double charge = configuration.charges[index]; charge != 0) {
            Configuration& alike = charge > 0 ? positive : negative;
            alike.positions.push_back(configuration.positions[index]);
            alike.charges.push_back(charge);
        }
    return std::max(latticeOrderOf(positive, job), latticeOrderOf(negative, job));
}

} // namespace p3m
