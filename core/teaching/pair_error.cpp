#include "core/teaching/pair_error.h"

#include "core/forces/ewald.h"
#include "core/forces/p3m.h"
#include "core/support/parallel.h"
#include "core/system/random.h"
#include "core/teaching/coulomb_split.h"

#include <algorithm>

// One unit charge is surrounded by probes so weak that they feel it alone. Each is then a pair of its own,
// and one P3M run measures them all.
namespace p3m {
namespace {

constexpr double probeCharge = 1e-20;
constexpr std::size_t probeDistances = 32;
constexpr std::size_t probeDirections = 12;

MeshSize smallerMeshFor(const Cell& cell, const Method& method, double alpha) {
    const double span = std::max(12 / alpha, 3 * method.cutoff);
    MeshSize mesh = method.mesh;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const double wanted = std::clamp(span / cell.width(axis) * mesh[axis], 32.0, 96.0);
        mesh[axis] = std::min(mesh[axis], 2 * nextSmoothCount(static_cast<int>(std::ceil(wanted / 2))));
    }
    return mesh;
}

/// The short-range force of a unit charge and all its images on one at this offset from it.
Vec3 shortRangeForceAt(const Cell& cell, const Vec3& offset, double alpha, const Job& job) {
    const double range = 6 / alpha;
    const auto lastImage = [&](std::size_t axis) { return static_cast<int>(range / cell.width(axis) + 1); };
    const std::array last{lastImage(0), lastImage(1), lastImage(2)};
    Vec3 force;
    for (int a = -last[0]; a <= last[0]; ++a) {
        for (int b = -last[1]; b <= last[1]; ++b) {
            job.throwIfCancelled();
            for (int c = -last[2]; c <= last[2]; ++c) {
                const Vec3 image = offset + cell.displacement({1.0 * a, 1.0 * b, 1.0 * c});
                if (const double distance = norm(image); distance < range)
                    force += splitForce(distance, alpha).shortRange / distance * image;
            }
        }
    }
    return force;
}

/// What the mesh should give on each probe, per unit of its charge.
std::vector<Vec3> exactLongRangeForces(const Configuration& probed, double alpha, const Job& job) {
    if (alpha * probed.cell.longestEdge() < 0.5) // even the longest wave is damped below rounding
        return std::vector<Vec3>(probed.size());
    std::vector<Vec3> forces = ewaldSum(probed, {}, {}, job).forces;
    parallelForEach(probed.size() - 1, [&](std::size_t probe) {
        forces[probe] =
            forces[probe] / probeCharge - shortRangeForceAt(probed.cell, probed.positions[probe], alpha, job);
    });
    return forces;
}

} // namespace

PairErrors measurePairErrors(const Cell& cell, const Method& method, double alpha, const Job& job) {
    Method meshAlone = method;
    meshAlone.mesh = smallerMeshFor(cell, method, alpha);
    const auto spanned = [&](std::size_t axis) {
        return 1.0 * meshAlone.mesh[axis] / method.mesh[axis] * cell.vector(axis);
    };
    Configuration probed{Cell(spanned(0), spanned(1), spanned(2))};
    const double step = probed.cell.narrowestWidth() / 2 / probeDistances;
    meshAlone.cutoff = step / 4; // no probe is this near to the charge

    PairErrors result{.errors = std::vector<double>(probeDistances), .mesh = meshAlone.mesh};
    Random random(1);
    for (std::size_t ring = 0; ring < probeDistances; ++ring) {
        result.distances.push_back((ring + 0.5) * step);
        for (std::size_t direction = 0; direction < probeDirections; ++direction)
            probed.positions.push_back(result.distances.back() * random.direction());
    }
    probed.charges.assign(probed.size(), probeCharge);
    probed.positions.emplace_back();
    probed.charges.push_back(1);
    const std::vector<Vec3> exact = exactLongRangeForces(probed, alpha, job.part(0, 0.2));

    const int placements = pointCount(meshAlone.mesh) > 3e5 ? 4 : 8;
    for (int placement = 0; placement < placements; ++placement) {
        job.report(0.2 + 0.8 * placement / placements, "Placing the pair");
        // Along each axis the places are evenly spread over one spacing, each axis in another order.
        const auto shift = [&](std::size_t axis) {
            const int slot =
                (placement * (2 * static_cast<int>(axis) + 1) + static_cast<int>(axis)) % placements;
            return (slot + 0.5) / placements / meshAlone.mesh[axis];
        };
        Configuration placed = probed;
        for (Vec3& position : placed.positions)
            position += probed.cell.displacement({shift(0), shift(1), shift(2)});
        const std::vector<Vec3> forces = p3mSum(placed, meshAlone, alpha, {}, job.silent()).forces;
        for (std::size_t probe = 0; probe + 1 < placed.size(); ++probe)
            result.errors[probe / probeDirections] += squaredNorm(forces[probe] / probeCharge - exact[probe]);
    }
    for (double& error : result.errors)
        error = std::sqrt(error / (placements * probeDirections));
    return result;
}

} // namespace p3m
