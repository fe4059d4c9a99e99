#include "core/teaching/plane_maps.h"

#include "core/forces/mesh_sum.h"
#include "core/forces/real_space_sum.h"
#include "core/forces/wave_sum.h"
#include "core/support/parallel.h"
#include "core/teaching/coulomb_split.h"

#include <algorithm>

// The plane is covered with test charges so weak that nothing feels them, so one run measures them all.
namespace p3m {
namespace {

constexpr double testCharge = 1e-20;

/// The short-range field of the system's charges, from distances below `radius`. It is Eq. (2) without the
/// pairs of two test charges, which realSpaceSums() would spend all its time on.
Vec3 shortRangeField(const PlaneSystem& system, const Vec3& place, double alpha, double radius) {
    const Cell& cell = system.cell;
    Vec3 field;
    for (const PlaneCharge& charge : system.charges) {
        const Vec3 offset = place - system.positionOf(charge);
        const Vec3 fractional = cell.toFractional(offset);
        std::array<int, 3> first{};
        std::array<int, 3> last{};
        for (std::size_t axis = 0; axis < 3; ++axis) {
            first[axis] = static_cast<int>(std::ceil(-radius / cell.width(axis) - fractional[axis]));
            last[axis] = static_cast<int>(std::floor(radius / cell.width(axis) - fractional[axis]));
        }
        for (int a = first[0]; a <= last[0]; ++a) {
            for (int b = first[1]; b <= last[1]; ++b) {
                for (int c = first[2]; c <= last[2]; ++c) {
                    const Vec3 image = offset + cell.displacement({1.0 * a, 1.0 * b, 1.0 * c});
                    if (const double distance = norm(image); distance < radius && alpha * distance > 1e-5)
                        field += charge.charge * splitForce(distance, alpha).shortRange / distance * image;
                }
            }
        }
    }
    return field;
}

PlaneMap<double> emptyMapOver(const Cell& cell, int samples) {
    const double spacing = std::max(cell.edge(0), cell.edge(1)) / samples;
    PlaneMap<double> map;
    for (std::size_t axis = 0; axis < 2; ++axis) {
        map.counts[axis] = std::max(2, static_cast<int>(std::lround(cell.edge(axis) / spacing)));
        map.steps[axis] = cell.vector(axis) / map.counts[axis];
        map.origin += map.steps[axis] / 2;
    }
    map.values.resize(static_cast<std::size_t>(map.counts[0]) * map.counts[1]);
    return map;
}

} // namespace

ErrorMaps errorMaps(const PlaneSystem& system, int samples, const Job& job) {
    const PlaneMap<double> empty = emptyMapOver(system.cell, samples);
    Configuration probed = system.configuration();
    std::vector<std::size_t> probes;
    for (int first = 0; first < empty.counts[0]; ++first) {
        for (int second = 0; second < empty.counts[1]; ++second) {
            probes.push_back(probed.size());
            probed.positions.push_back(empty.placeOf(first, second));
            probed.charges.push_back(testCharge);
        }
    }

    // The exact field is split at an α of its own, at which both halves are quick.
    const double alpha = system.alpha;
    const double quickAlpha = 6 / std::cbrt(system.cell.volume());
    const Job quiet = job.silent();
    const std::vector<Vec3> mesh = MeshSum(probed, probes, system.method, quiet).at(alpha, quiet).forces;
    const WaveSum waves(probed, quickAlpha, quiet);
    const std::vector<Vec3> quickWaves = waves.at(quickAlpha, probes, quiet).forces;
    const std::vector<Vec3> ownWaves =
        alpha < quickAlpha ? waves.at(alpha, probes, quiet).forces : std::vector<Vec3>();

    ErrorMaps maps{empty, empty};
    parallelFor(probes.size(), 256, [&](std::size_t begin, std::size_t end) {
        job.throwIfCancelled();
        for (std::size_t probe = begin; probe < end; ++probe) {
            const Vec3& place = probed.positions[probes[probe]];
            const auto pairsAt = [&](double splitting, double cutoff = HUGE_VAL) {
                return shortRangeField(system, place, splitting,
                                       std::min(cutoff, convergedArgument / splitting));
            };
            const Vec3 exact = quickWaves[probe] / testCharge + pairsAt(quickAlpha);
            const Vec3 longRange = ownWaves.empty() ? exact - pairsAt(alpha) : ownWaves[probe] / testCharge;
            maps.real.values[probe] =
                system.prefactor * norm(pairsAt(alpha, system.method.cutoff) + longRange - exact);
            maps.mesh.values[probe] = system.prefactor * norm(mesh[probe] / testCharge - longRange);
        }
    });
    return maps;
}

} // namespace p3m
