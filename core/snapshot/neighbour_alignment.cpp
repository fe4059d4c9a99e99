#include "core/snapshot/neighbour_alignment.h"

#include "core/system/random.h"

#include <algorithm>
#include <vector>

namespace p3m::snapshot {
namespace {

/// How many pairs of these points in the unit ball share a cube of a fine grid.
double coincidencesAmong(const std::vector<Vec3>& points) {
    constexpr std::size_t cubesPerAxis = 18; // each a fifth of the spacing of the neighbours
    std::vector<double> counts(cubesPerAxis * cubesPerAxis * cubesPerAxis);
    double pairs = 0;
    for (const Vec3& point : points) {
        std::size_t cube = 0;
        for (std::size_t axis = 0; axis < 3; ++axis)
            cube = cube * cubesPerAxis +
                   std::min(static_cast<std::size_t>((point[axis] + 1) / 2 * cubesPerAxis), cubesPerAxis - 1);
        pairs += counts[cube]++;
    }
    return pairs;
}

} // namespace

double neighbourAlignment(const Surroundings& surroundings, const Job& job) {
    const Sample& sample = surroundings.sampleOfSize(256);
    std::vector<std::vector<Vec3>> around(sample.probes.size());
    const double radius = surroundings.radiusHolding(24);
    // Drude particles and shells sit too close to their cores to have a direction on the grid.
    sample.forEach({radius / 5, radius}, job, [&](std::size_t probe, const Neighbours& found) {
        for (std::size_t index = 0; index < found.size(); ++index)
            around[probe].push_back(found.position(index));
    });
    Random random(1);
    std::vector<Vec3> actual;
    std::vector<Vec3> turned;
    for (const std::vector<Vec3>& points : around) {
        for (const Vec3& point : points) {
            actual.push_back(point);
            const Vec3 moved = point + random.direction() / 3;
            turned.push_back(norm(point) / norm(moved) * moved);
        }
    }
    return (coincidencesAmong(actual) + 1) / (coincidencesAmong(turned) + 1);
}

} // namespace p3m::snapshot
