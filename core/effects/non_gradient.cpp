#include "core/effects/non_gradient.h"

#include "core/forces/mesh_sum.h"
#include "core/forces/real_space_sum.h"
#include "core/mesh/mode_kernel.h"
#include "core/system/charge_sites.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace p3m {
namespace {

/// The mesh forces on all particles.
struct ForcePair {
    std::vector<Vec3> own;      ///< by the method's operator
    std::vector<Vec3> gradient; ///< by analytic differentiation with the same G, self-forces included
    double sidewaysField = 0;   ///< with interlacing: see sidewaysFieldOf()
};

/// Adds weight·F for each mesh, which lies `shift` spacings from the cell's corner.
struct WeightedMesh {
    Vec3 shift;
    double weight;
};

/// Meshes whose weighted sum has the mean square of the force that depends on where the mesh lies.
std::vector<WeightedMesh> meshesToCompare(bool interlaced) {
    // Half a spacing on all axes turns the sign of the leading aliases.
    if (!interlaced)
        return {{{0, 0, 0}, 0.5}, {{0.5, 0.5, 0.5}, -0.5}};
    // Interlacing cancels those. It leaves the orders (2, 0, 0) and (1, ±1, 0), and for both of them the mean
    // of |1 − exp(2πi·order·shift)|² is about 2 at this shift.
    constexpr double weight = 0.5 / std::numbers::sqrt2;
    return {{{0, 0, 0}, weight},
            {{0.5, 0.5, 0.5}, weight},
            {{0.125, 0.375, 0.375}, -weight},
            {{0.625, 0.875, 0.875}, -weight}};
}

/// The mean square of a field that does not depend on where the mesh lies, and so survives interlacing. The
/// charges' wave k_m pushes along D(k) with the strength G·U_m², and what lies across k_m is no gradient:
///
///     (1/V²)·Σ_k G²·Σ_m U_m⁴·|D × k_m|²/k_m²·|ρ(k_m)|²
///
/// It matters near the Nyquist frequency, where the eight nearest aliases share the mesh's |ρ|² about evenly.
double sidewaysFieldOf(const Cell& cell, const MeshRules& rules, const MeshGrid& spectrum, double alpha,
                       const Job& job) {
    const GridLayout layout(rules.mesh, rules.order);
    const auto axisFor = [&](std::size_t axis) {
        std::vector<double> indices(axis < 2 ? rules.mesh[axis] : layout.modesInRow);
        for (std::size_t node = 0; node < indices.size(); ++node)
            indices[node] = static_cast<double>(node) -
                            (2 * static_cast<int>(node) > rules.mesh[axis] ? rules.mesh[axis] : 0);
        return ModeAxis(cell, rules, axis, indices);
    };
    const ModeAxes axes{axisFor(0), axisFor(1), axisFor(2)};
    struct Alias {
        Vec3 wave;
        double window; ///< U²
    };
    std::array<std::vector<std::array<Alias, 2>>, 3> aliases;
    for (std::size_t axis = 0; axis < 3; ++axis)
        for (std::size_t node = 0; node < axes[axis].count; ++node) {
            const double x = axes[axis].x[node];
            const double other = x - std::copysign(1.0, x);
            const double window = 1 / axes[axis].inverseWindow[node];
            aliases[axis].push_back(
                {Alias{x * axes[axis].period, window},
                 Alias{other * axes[axis].period, window * std::pow(x / other, 2 * rules.order)}});
        }
    const auto shareAcross = [&](std::size_t first, std::size_t second, std::size_t third) {
        const Vec3 derivative = axes[0].derivative[first] * axes[0].period +
                                axes[1].derivative[second] * axes[1].period +
                                axes[2].derivative[third] * axes[2].period;
        double across = 0;
        double windows = 0;
        for (const Alias& a : aliases[0][first])
            for (const Alias& b : aliases[1][second])
                for (const Alias& c : aliases[2][third]) {
                    const Vec3 wave = a.wave + b.wave + c.wave;
                    const double window = a.window * b.window * c.window;
                    across += squared(window) * squaredNorm(cross(derivative, wave)) / squaredNorm(wave);
                    windows += window;
                }
        return across / windows;
    };

    const ModeKernel kernel(cell, rules, axes, alpha, truncationForForces(cell, rules, alpha));
    ModeRow row(axes);
    double sum = 0;
    for (std::size_t first = 0; first < axes[0].count; ++first)
        for (std::size_t second = 0; second < axes[1].count; ++second) {
            job.throwIfCancelled();
            if (!kernel.evaluateInfluence(first, second, row))
                continue;
            const double* const density = spectrum.at(layout.rowOffset(first, second));
            for (std::size_t third = row.begin; third < std::min(row.end, axes[2].count); ++third) {
                const double copies = third == 0 || std::abs(axes[2].x[third]) == 0.5 ? 1 : 2;
                if (first + second + third > 0)
                    sum += copies * squared(row.influence[third]) * shareAcross(first, second, third) *
                           (squared(density[2 * third]) + squared(density[2 * third + 1]));
            }
        }
    return sum / squared(cell.volume());
}

ForcePair meshBoundForces(const Configuration& whole, std::span<const std::size_t> charged,
                          const Method& method, double alpha, const Job& job) {
    MeshSum::requireRoomFor(method);
    const Cell cell = meshCellOf(whole.cell, method);
    const MeshRules rules(method);
    const GridLayout layout(rules.mesh, rules.order);
    const MeshSolver solver(cell, rules);
    const GridTransform toField(layout, 3);
    const GridTransform toPotential(layout, 1);
    MeshGrid spectrum(layout);
    MeshGrid solution(layout, 3);

    ForcePair sum{std::vector<Vec3>(whole.size()), std::vector<Vec3>(whole.size())};
    for (const WeightedMesh& mesh : meshesToCompare(rules.interlaced)) {
        const MeshStencils stencils(whole, charged, {cell, layout, rules.order, mesh.shift}, job);
        stencils.spread(spectrum, job);
        toField.forward(spectrum, job);
        if (rules.interlaced && mesh.shift == Vec3{})
            sum.sidewaysField = sidewaysFieldOf(cell, rules, spectrum, alpha, job);
        for (const bool isOwn : {true, false}) {
            std::vector<Vec3> slopes(charged.size()); // by the position in mesh spacings
            solver.solve(spectrum, alpha, isOwn ? toField : toPotential, solution, job);
            if (isOwn)
                stencils.addValues(solution, slopes, job);
            else
                stencils.addGradients(solution, slopes, job);
            std::vector<Vec3>& forces = isOwn ? sum.own : sum.gradient;
            for (std::size_t place = 0; place < charged.size(); ++place)
                for (std::size_t axis = 0; axis < 3; ++axis)
                    forces[charged[place]] -= mesh.weight * whole.charges[charged[place]] *
                                              slopes[place][axis] * rules.mesh[axis] * cell.reciprocal(axis);
        }
    }
    return sum;
}

} // namespace

// With t and g the two forces over √m, the part of t that depends on the mesh's place and is no gradient has
// the square |t|² − (t·g)²/|g|².
double nonGradientPower(const Configuration& whole, std::span<const std::size_t> charged,
                        const Bodies& bodies, const Method& method, double alpha, const Job& job) {
    ForcePair forces = meshBoundForces(whole, charged, method, alpha, job);
    const std::vector<std::size_t> everyone = allIndices(whole.size());
    for (std::vector<Vec3>* const force : {&forces.own, &forces.gradient}) {
        spreadSiteForces(whole, everyone, *force);
        bodies.spreadVirtualSites(*force);
        bodies.constrain(*force, job);
    }
    double own = 0;
    double mixed = 0;
    double gradient = 0;
    for (const std::size_t atom : everyone) {
        own += bodies.inverseMass(atom) * squaredNorm(forces.own[atom]);
        mixed += bodies.inverseMass(atom) * dot(forces.own[atom], forces.gradient[atom]);
        gradient += bodies.inverseMass(atom) * squaredNorm(forces.gradient[atom]);
    }
    double response = 0;
    for (const std::size_t particle : charged)
        response += squared(whole.charges[particle]) * bodies.inverseMassBehind(particle);
    return (gradient > 0 ? std::max(0.0, own - mixed * (mixed / gradient)) : own) +
           bodies.freeShare() * response * forces.sidewaysField;
}

} // namespace p3m
