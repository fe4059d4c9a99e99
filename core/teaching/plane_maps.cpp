#include "core/teaching/plane_maps.h"

#include "core/forces/mesh_sum.h"
#include "core/forces/real_space_sum.h"
#include "core/mesh/assignment.h"

#include <algorithm>
#include <numbers>

namespace p3m {
namespace {

/// A map of the mesh's columns, filled with valueOf(the offset of each column in a grid).
template <class ValueOf>
auto mapOfColumns(const PlaneSystem& system, const GridLayout& layout, const ValueOf& valueOf) {
    const MeshSize& mesh = layout.mesh;
    const std::array steps{system.cell.vector(0) / mesh[0], system.cell.vector(1) / mesh[1]};
    PlaneMap<decltype(valueOf(0))> map{system.meshShift() * (steps[0] + steps[1]), steps, {mesh[0], mesh[1]}};
    for (int first = 0; first < mesh[0]; ++first)
        for (int second = 0; second < mesh[1]; ++second)
            map.values.push_back(valueOf(layout.rowOffset(first, second)));
    return map;
}

/// The modulus of the waves that are constant along c.
PlaneMap<double> mapOfWaves(const Cell& cell, const GridLayout& layout, const MeshGrid& spectrum) {
    const auto stepAlong = [&](std::size_t axis) {
        return 2 * std::numbers::pi * Vec3{cell.reciprocal(axis).x, cell.reciprocal(axis).y, 0};
    };
    const MeshSize& mesh = layout.mesh;
    const std::array middle{mesh[0] / 2, mesh[1] / 2};
    PlaneMap<double> map{-(middle[0] * stepAlong(0) + middle[1] * stepAlong(1)),
                         {stepAlong(0), stepAlong(1)},
                         {mesh[0], mesh[1]}};
    for (int first = 0; first < mesh[0]; ++first) {
        for (int second = 0; second < mesh[1]; ++second) {
            const double* const wave = spectrum.at(layout.rowOffset(
                (first + mesh[0] - middle[0]) % mesh[0], (second + mesh[1] - middle[1]) % mesh[1]));
            map.values.push_back(std::hypot(wave[0], wave[1]));
        }
    }
    return map;
}

} // namespace

MeshStages meshStages(const PlaneSystem& system, const Job& job) {
    const Method& method = system.method;
    requireValid(method, system.cell);
    const MeshRules rules(method);
    const GridLayout layout(method.mesh, method.order);
    const GridTransform transform(layout, 1);
    const double shift = system.meshShift();
    const AssignmentStencil alongC = assignmentStencil(method.order, -shift);
    const auto inPlane = [&](const double* column, std::size_t stride) {
        const int points = method.mesh[2];
        double value = 0;
        for (int point = 0; point < method.order; ++point)
            value += alongC.weights[point] *
                     column[stride * ((alongC.firstPoint + point + method.order * points) % points)];
        return system.prefactor * value;
    };
    MeshStages stages;

    MeshGrid grid(layout);
    MeshStencils(system.configuration(), allIndices(system.charges.size()), layout, method.order,
                 {shift, shift, shift})
        .spread(grid, job);
    stages.charge = mapOfColumns(system, layout, [&](std::size_t column) {
        double sum = 0;
        for (std::size_t point = 0; point < method.mesh[2] + layout.overhang; ++point)
            sum += grid.at(column)[point];
        return sum;
    });

    transform.forward(grid, job);
    stages.spectrum = mapOfWaves(system.cell, layout, grid);

    const MeshSolver solver(system.cell, rules);
    if (!rules.differentiatesAnalytically()) {
        MeshGrid slopes(layout, 3); // by the position in spacings
        solver.solve(grid, system.alpha, GridTransform(layout, 3), slopes, job);
        stages.field = mapOfColumns(system, layout, [&](std::size_t column) {
            Vec3 field;
            for (std::size_t axis = 0; axis < 3; ++axis)
                field -= inPlane(slopes.at(3 * column + axis), 3) * method.mesh[axis] *
                         system.cell.reciprocal(axis);
            return field;
        });
    }
    MeshGrid potential(layout);
    solver.solve(grid, system.alpha, transform, potential, job);
    stages.potential =
        mapOfColumns(system, layout, [&](std::size_t column) { return inPlane(potential.at(column), 1); });

    // The solver keeps no spectrum of the potential, so it is transformed anew. Each row ends in a copy of
    // its first points, which must not be counted twice.
    for (int first = 0; first < method.mesh[0]; ++first)
        for (int second = 0; second < method.mesh[1]; ++second)
            std::fill_n(potential.at(layout.rowOffset(first, second) + method.mesh[2]), layout.overhang, 0.0);
    transform.forward(potential, job);
    stages.weighted = mapOfWaves(system.cell, layout, potential);
    for (double& value : stages.weighted.values)
        value *= system.cell.volume() / pointCount(method.mesh);
    return stages;
}

} // namespace p3m
