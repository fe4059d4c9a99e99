#include "core/teaching/plane_forces.h"

#include "core/forces/ewald.h"
#include "core/forces/p3m_parts.h"
#include "core/forces/wave_sum.h"
#include "core/mesh/assignment.h"

#include <algorithm>
#include <cmath>

namespace p3m {

PlaneSystem PlaneSystem::of(const Ensemble& ensemble, const Method& method, double alpha,
                            const std::vector<PlaneCharge>& charges) {
    CellShape shape = meshCellOf(ensemble.cell, method).shape();
    Method kept = method;
    kept.slab.reset();
    constexpr double mostCharges = 20; // along an edge, at the system's density
    const double longest =
        mostCharges * std::cbrt(ensemble.cell.volume() / std::max(1.0, 1.0 * ensemble.charges.charged));
    bool cutDown = false;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (const double share = longest / shape.edges[axis]; share < 1) {
            kept.mesh[axis] = static_cast<int>(std::ceil(share * method.mesh[axis]));
            shape.edges[axis] = longest;
            cutDown = true;
        }
    }
    return {Cell(shape), kept, alpha, ensemble.prefactor, charges, cutDown};
}

Configuration PlaneSystem::configuration() const {
    Configuration placed{cell};
    for (const PlaneCharge& charge : charges) {
        placed.positions.push_back(positionOf(charge));
        placed.charges.push_back(charge.charge);
    }
    return placed;
}

double PlaneSystem::netCharge() const {
    double net = 0;
    for (const PlaneCharge& charge : charges)
        net += charge.charge;
    return net;
}

double PlaneSystem::meshShift(int layer) const {
    return (layer == 1) != MeshRules(method).halfCellShift ? 0.5 : 0;
}

double PlaneSystem::typicalForce() const {
    return 16 * prefactor / norm(cross(cell.vector(0), cell.vector(1)));
}

std::vector<PlaneForce> planeForces(const PlaneSystem& system, const Job& job) {
    const Configuration placed = system.configuration();
    const std::vector<std::size_t> everyone = allIndices(placed.size());
    const std::vector<Vec3> exact = ewaldSum(placed, {}, {}, job.silent()).forces;
    Method method = system.method;
    if (!system.runsMesh())
        method.mesh = {1, 1, 1};
    const P3mParts parts(placed, everyone, method, {}, job.silent());
    const std::vector<Vec3> mesh = system.runsMesh()
                                       ? parts.mesh(system.alpha, job.silent()).forces
                                       : std::vector(everyone.size(), std::nan("") * Vec3{1, 1, 1});

    // The half of the Ewald sum that converges sooner is summed, and the other is what it leaves of the
    // whole.
    const bool sumsTail = system.alpha * std::cbrt(system.cell.volume()) > 2;
    const RealSpaceResult real =
        parts.realSpace(std::array{RealSpaceRequest{system.alpha, sumsTail}}, job.silent()).front();
    const std::vector<Vec3> waves =
        sumsTail
            ? std::vector<Vec3>()
            : WaveSum(placed, system.alpha, job.silent()).at(system.alpha, everyone, job.silent()).forces;

    std::vector<PlaneForce> forces;
    for (const std::size_t index : everyone) {
        const Vec3 beyondPairs = exact[index] - real.forces[index];
        const Vec3 tail = sumsTail ? real.tailForces[index] : beyondPairs - waves[index];
        const double scale = system.prefactor;
        forces.push_back({scale * exact[index], scale * real.forces[index], scale * mesh[index],
                          -scale * tail, scale * (mesh[index] - (beyondPairs - tail))});
    }
    return forces;
}

std::vector<TouchedPoint> touchedPoints(const PlaneSystem& system, const PlaneCharge& charge, int layer) {
    const MeshSize& mesh = system.method.mesh;
    const int order = system.method.order;
    const double shift = system.meshShift(layer);
    const AssignmentStencil alongA = assignmentStencil(order, charge.a * mesh[0] - shift);
    const AssignmentStencil alongB = assignmentStencil(order, charge.b * mesh[1] - shift);
    std::vector<TouchedPoint> points;
    for (int first = 0; first < order; ++first)
        for (int second = 0; second < order; ++second)
            points.push_back({system.cell.displacement({(alongA.firstPoint + first + shift) / mesh[0],
                                                        (alongB.firstPoint + second + shift) / mesh[1], 0}),
                              alongA.weights[first] * alongB.weights[second]});
    return points;
}

} // namespace p3m
