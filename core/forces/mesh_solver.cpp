#include "core/forces/mesh_solver.h"

#include "core/forces/influence_planes.h"
#include "core/support/parallel.h"

#include <algorithm>
#include <numbers>

namespace p3m {
namespace {

/// The mode indices in FFTW's order. The last axis holds half of them.
ModeAxes transformAxes(const Cell& cell, const MeshRules& rules, int nyquistSign) {
    const auto axisFor = [&](std::size_t axis) {
        const int points = rules.mesh[axis];
        std::vector<double> indices(axis < 2 ? points : points / 2 + 1);
        for (int point = 0; point < static_cast<int>(indices.size()); ++point)
            indices[point] = 2 * point == points  ? nyquistSign * point
                             : 2 * point < points ? point
                                                  : point - points;
        return ModeAxis(cell, rules, axis, indices);
    };
    return {axisFor(0), axisFor(1), axisFor(2)};
}

} // namespace

MeshSolver::MeshSolver(const Cell& cell, const MeshRules& rules)
    : cell_(cell), rules_(rules), layout_(rules.mesh, rules.order), axes_(transformAxes(cell, rules, 1)),
      copies_(layout_.modesInRow, 2.0) {
    copies_.front() = 1;
    if (rules.mesh[2] % 2 == 0)
        copies_.back() = 1;
    if (!cell.isOrthorhombic() && rules.influence != InfluenceFormula::optimal)
        mirroredAxes_ = transformAxes(cell, rules, -1);
    if (rules.subtractsSelfForce())
        selfForceBasis_.emplace(
            axes_, std::array{std::vector(axes_[0].count, 1.0), std::vector(axes_[1].count, 1.0), copies_},
            rules.order);
}

P3M_KERNELS_BEGIN

/// Σ G·|ρ|²/2V.
double MeshSolver::energyOf(const InfluenceRow& row, const double* density) const {
    const double* const influence = row.even.influence.data();
    const std::size_t modes = layout_.modesInRow;
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (std::size_t mode = 0; mode < modes; ++mode)
        sum +=
            copies_[mode] * influence[mode] * (squared(density[2 * mode]) + squared(density[2 * mode + 1]));
    return sum / (2 * cell_.volume());
}

/// G·ρ/V.
void MeshSolver::writePotential(const InfluenceRow& row, const double* density, double* potential) const {
    const double* const influence = row.even.influence.data();
    const double normalisation = 1 / cell_.volume();
    const std::size_t modes = layout_.modesInRow;
#pragma omp simd
    for (std::size_t mode = 0; mode < modes; ++mode) {
        potential[2 * mode] = normalisation * influence[mode] * density[2 * mode];
        potential[2 * mode + 1] = normalisation * influence[mode] * density[2 * mode + 1];
    }
}

/// D·G·ρ/V along one axis.
void MeshSolver::writeDerivative(const InfluenceRow& row, std::size_t axis, const double* density,
                                 double* field) const {
    const std::size_t modes = layout_.modesInRow;
    const double* const influence = row.even.influence.data();
    const double* const oddInfluence = row.odd.data();
    const double* const derivative = &axes_[axis].derivative[row.firstNodes[axis]];
    // For ik this is the wave number at the Nyquist frequency, and 0 elsewhere.
    const double* const dropped = &axes_[axis].derivativeError[row.firstNodes[axis]];
    const double keptShare = rules_.nyquist == NyquistRule::keepRealPart ? 1 : 0;
    const double normalisation = 2 * std::numbers::pi / cell_.volume();
    const auto write = [=](std::size_t step) {
#pragma omp simd
        for (std::size_t mode = 0; mode < modes; ++mode) {
            const double factor = normalisation * (derivative[step * mode] * influence[mode] +
                                                   keptShare * dropped[step * mode] * oddInfluence[mode]);
            field[2 * mode] = -factor * density[2 * mode + 1];
            field[2 * mode + 1] = factor * density[2 * mode];
        }
    };
    if (axis == 2) // a constant step lets the loop vectorise
        write(1);
    else
        write(0);
}

/// The terms of one row, with this sign for every Nyquist frequency.
EnergyAndVirial MeshSolver::virialOf(const InfluenceRow& row, double nyquistSign, double alpha,
                                     const double* density) const {
    const auto withSign = [nyquistSign](double x) { return x == 0.5 ? nyquistSign * x : x; };
    const Vec3 base = withSign(axes_[0].x[row.firstNodes[0]]) * axes_[0].period +
                      withSign(axes_[1].x[row.firstNodes[1]]) * axes_[1].period;
    const Vec3 period = axes_[2].period;
    const double* const xs = axes_[2].x.data();
    const double* const even = row.even.influence.data();
    const double* const odd = row.odd.data();
    const double* const copies = copies_.data();
    const double spread = 0.25 / squared(alpha);
    const std::size_t modes = std::max(row.even.end, row.mirrored.end);
    // With k = base + z·period, the sum of k⊗k needs only three moments of z.
    double energy = 0;
    double constant = 0;
    double linear = 0;
    double quadratic = 0;
#pragma omp simd reduction(+ : energy, constant, linear, quadratic)
    for (std::size_t mode = 0; mode < modes; ++mode) {
        const double z = withSign(xs[mode]);
        const double term = copies[mode] * (even[mode] + nyquistSign * odd[mode]) *
                            (squared(density[2 * mode]) + squared(density[2 * mode + 1]));
        const double weight = term * strainWeight(squaredNorm(base + z * period), spread);
        energy += term;
        constant += weight;
        linear += weight * z;
        quadratic += weight * z * z;
    }
    const Virial directed =
        constant * dyad(base, base) + 2 * linear * dyad(base, period) + quadratic * dyad(period, period);
    return 0.5 / cell_.volume() * EnergyAndVirial{energy, isotropicVirial(energy) - directed};
}

/// Calls visit(planes) on the threads, until all planes of modes have had their turn.
template <class Visit>
void MeshSolver::forEachPlane(double alpha, const Visit& visit) const {
    const Truncation truncation = truncationForForces(cell_, rules_, alpha);
    const ModeKernel kernel(cell_, rules_, axes_, alpha, truncation);
    std::optional<ModeKernel> mirroredKernel;
    if (mirroredAxes_)
        mirroredKernel.emplace(cell_, rules_, *mirroredAxes_, alpha, truncation);

    const bool rightAngles = cell_.isOrthorhombic();
    parallelFor(InfluencePlanes::distinctNodes(axes_[0], rightAngles), 10'000 / layout_.planeStride + 1,
                [&](std::size_t begin, std::size_t end) {
                    InfluencePlanes planes(axes_, rightAngles, kernel, mirroredKernel);
                    for (std::size_t first = begin; first < end; ++first) {
                        planes.moveTo(first);
                        visit(planes);
                    }
                });
}

EnergyAndVirial MeshSolver::virialOf(std::span<const MeshGrid* const> densities, double alpha,
                                     const Job& job) const {
    std::vector<EnergyAndVirial> sums(axes_[0].count);
    forEachPlane(alpha, [&](InfluencePlanes& planes) {
        planes.forEachRow(job, [&](const InfluenceRow& row, std::size_t /*plane*/) {
            const std::size_t offset = layout_.rowOffset(row.firstNodes[0], row.firstNodes[1]);
            // A stored mode also stands for its opposite, in which a Nyquist frequency does not change sign.
            simd::run([&](auto) {
                for (const MeshGrid* const density : densities)
                    for (const double nyquistSign : {1.0, -1.0})
                        sums[row.firstNodes[0]] += virialOf(row, nyquistSign, alpha, density->at(offset));
            });
        });
    });
    EnergyAndVirial sum;
    for (const EnergyAndVirial& plane : sums)
        sum += plane;
    return 0.5 / static_cast<double>(densities.size()) * sum;
}

MeshSolver::Solution MeshSolver::solve(const MeshGrid& density, double alpha, const GridTransform& transform,
                                       MeshGrid& field, const Job& job) const {
    const std::size_t components = transform.components();
    // Each plane has its own sums, so the result does not depend on the threads.
    std::vector<double> energies(axes_[0].count);
    std::vector<SelfForceBasis::Plane> selfForces(selfForceBasis_ ? axes_[0].count : 0);
    forEachPlane(alpha, [&](InfluencePlanes& planes) {
        MeshGrid modes(planes.firsts().size() * components * layout_.planeStride);
        const auto modesOf = [&](std::size_t plane, std::size_t component = 0, std::size_t second = 0) {
            return modes.at(layout_.rowOffset(plane * components + component, second));
        };
        planes.forEachRow(job, [&](const InfluenceRow& row, std::size_t plane) {
            const std::size_t first = row.firstNodes[0];
            const std::size_t second = row.firstNodes[1];
            if (selfForceBasis_)
                selfForceBasis_->addRow(second, row.even, 1, selfForces[first]);
            const double* const source = density.at(layout_.rowOffset(first, second));
            simd::run([&](auto) {
                energies[first] += energyOf(row, source);
                if (components == 1)
                    writePotential(row, source, modesOf(plane, 0, second));
                else
                    for (std::size_t axis = 0; axis < 3; ++axis)
                        writeDerivative(row, axis, source, modesOf(plane, axis, second));
            });
        });
        for (std::size_t plane = 0; plane < planes.firsts().size(); ++plane)
            transform.beginBackward(modesOf(plane), field, planes.firsts()[plane]);
    });
    transform.finishBackward(field, job);

    Solution solution;
    for (const double energy : energies)
        solution.energy += energy;
    if (selfForceBasis_) {
        SelfForceBasis::Tensor tensor{};
        for (std::size_t first = 0; first < selfForces.size(); ++first)
            selfForceBasis_->addPlane(first, selfForces[first], tensor);
        solution.selfForce.emplace(cell_, rules_, tensor);
    }
    return solution;
}

P3M_KERNELS_END

} // namespace p3m
