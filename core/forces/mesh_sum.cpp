#include "core/forces/mesh_sum.h"

#include "core/forces/real_space_sum.h"
#include "core/support/memory.h"
#include "core/support/number_text.h"
#include "core/support/parallel.h"

#include <algorithm>
#include <numbers>

namespace p3m {
namespace {

/// The mode indices in FFTW's order. The last axis holds half of them.
ModeAxes transformAxes(const Cell& cell, const Method& method, int nyquistSign) {
    const auto axisFor = [&](std::size_t axis) {
        const int points = method.mesh[axis];
        std::vector<double> indices(axis < 2 ? points : points / 2 + 1);
        for (int point = 0; point < static_cast<int>(indices.size()); ++point)
            indices[point] = 2 * point == points  ? nyquistSign * point
                             : 2 * point < points ? point
                                                  : point - points;
        return ModeAxis(cell, method, axis, indices);
    };
    return {axisFor(0), axisFor(1), axisFor(2)};
}

std::size_t fieldCount(const Method& method) {
    return differentiatesAnalytically(method.scheme) ? 1 : 3;
}

const Method& checkedForMesh(const Method& method, const Cell& cell) {
    requireValid(method, cell);
    MeshSum::requireRoomFor(method);
    return method;
}

/// G along a row, with zeros where it is negligible.
void fillInfluence(const ModeKernel& kernel, std::size_t first, std::size_t second, ModeRow& row) {
    if (!kernel.evaluate(first, second, row))
        row.begin = row.end = 0;
    std::fill(row.influence.begin(), row.influence.begin() + static_cast<std::ptrdiff_t>(row.begin), 0.0);
    std::fill(row.influence.begin() + static_cast<std::ptrdiff_t>(row.end), row.influence.end(), 0.0);
}

} // namespace

double MeshSum::workingBytes(const Method& method) {
    return static_cast<double>(fieldCount(method)) * GridLayout(method.mesh, method.order).bytes();
}

void MeshSum::requireRoomFor(const Method& method) {
    requireMemory(workingBytes(method) +
                      (method.interlaced ? 2 : 1) * GridLayout(method.mesh, method.order).bytes(),
                  "Measuring on a mesh of " + formatMeshSize(method.mesh));
}

MeshSum::MeshSum(const Configuration& configuration, std::span<const std::size_t> targets,
                 const Method& method, const Job& job)
    : cell_(configuration.cell), method_(checkedForMesh(method, cell_)), layout_(method.mesh, method.order),
      transform_(layout_), axes_(transformAxes(cell_, method, 1)), copies_(layout_.modesInRow, 2.0) {
    copies_.front() = 1;
    if (method.mesh[2] % 2 == 0)
        copies_.back() = 1;
    if (!cell_.isOrthorhombic() && (method.influence != Influence::standard || method.scheme == Scheme::spme))
        mirroredAxes_ = transformAxes(cell_, method, -1);
    const SelfForceHandling handling = selfForceHandlingOf(method);
    if (handling == SelfForceHandling::subtracted || handling == SelfForceHandling::axisHarmonicsSubtracted)
        selfForceBasis_.emplace(
            axes_, std::array{std::vector(axes_[0].count, 1.0), std::vector(axes_[1].count, 1.0), copies_},
            method.order);

    // Smooth PME puts the knots of W on the mesh, which at an odd order moves it by half a spacing.
    const bool shifted =
        method.influence == Influence::espresso || (method.scheme == Scheme::spme && method.order % 2 == 1);
    for (int layer = 0; layer < (method.interlaced ? 2 : 1); ++layer) {
        const double shift = (layer == 1) != shifted ? 0.5 : 0;
        MeshStencils stencils(configuration, allIndices(configuration.size()), layout_, method.order, shift);
        MeshGrid spectrum(layout_);
        stencils.spread(spectrum, job);
        transform_.forward(spectrum, job);
        if (targets.size() != configuration.size() || !std::ranges::is_sorted(targets))
            stencils = MeshStencils(configuration, targets, layout_, method.order, shift);
        layers_.push_back({std::move(stencils), std::move(spectrum)});
    }
}

std::vector<MeshGrid> MeshSum::borrowFields() const {
    std::vector<MeshGrid> fields;
    if (const std::lock_guard lock(spareMutex_); !spareFields_.empty()) {
        fields = std::move(spareFields_.back());
        spareFields_.pop_back();
    }
    while (fields.size() < fieldCount(method_))
        fields.emplace_back(layout_);
    return fields;
}

/// Writes the spectrum of the potential, or of its three derivatives by the position in mesh spacings.
MeshSum::Solution MeshSum::solve(const Layer& layer, double alpha, std::vector<MeshGrid>& fields,
                                 const Job& job) const {
    const double decay = 70 + 3 * method_.order;
    const ModeKernel kernel(cell_, method_, axes_, alpha, decay);
    std::optional<ModeKernel> mirroredKernel;
    if (mirroredAxes_)
        mirroredKernel.emplace(cell_, method_, *mirroredAxes_, alpha, decay);
    const std::size_t modes = layout_.modesInRow;
    const double normalisation = 1 / cell_.volume();
    // LAMMPS keeps D at the Nyquist frequency and takes the real part of the field. In a triclinic cell,
    // where G differs between the two signs of that frequency, this leaves a trace.
    const double nyquistShare =
        method_.influence == Influence::lammps && method_.scheme == Scheme::ik ? 1 : 0;

    std::vector<double> energies(axes_[0].count);
    std::vector<SelfForceBasis::Plane> planes(selfForceBasis_ ? axes_[0].count : 0);
    parallelFor(axes_[0].count, 20'000 / layout_.planeStride + 1, [&](std::size_t begin, std::size_t end) {
        ModeRow row(axes_);
        ModeRow mirrored(axes_);
        std::vector<double> asymmetry(modes);
        for (std::size_t first = begin; first < end; ++first) {
            for (std::size_t second = 0; second < axes_[1].count; ++second) {
                job.throwIfCancelled();
                fillInfluence(kernel, first, second, row);
                if (mirroredKernel) { // a real field needs G(k) = G(−k)
                    fillInfluence(*mirroredKernel, first, second, mirrored);
                    for (std::size_t mode = 0; mode < modes; ++mode) {
                        asymmetry[mode] = (row.influence[mode] - mirrored.influence[mode]) / 2;
                        row.influence[mode] -= asymmetry[mode];
                    }
                }
                if (selfForceBasis_)
                    selfForceBasis_->addRow(second, row, 1, planes[first]);
                const std::size_t offset = layout_.rowOffset(first, second);
                const double* const density = layer.spectrum.at(offset);
                const double* const influence = row.influence.data();
                double energy = 0;
#pragma omp simd reduction(+ : energy)
                for (std::size_t mode = 0; mode < modes; ++mode)
                    energy += copies_[mode] * influence[mode] *
                              (squared(density[2 * mode]) + squared(density[2 * mode + 1]));
                energies[first] += normalisation * energy / 2;

                if (fields.size() == 1) {
                    double* const potential = fields[0].at(offset);
                    for (std::size_t value = 0; value < 2 * modes; ++value)
                        potential[value] = normalisation * influence[value / 2] * density[value];
                    continue;
                }
                for (std::size_t axis = 0; axis < 3; ++axis) {
                    double* const field = fields[axis].at(offset);
                    const std::size_t node = axis == 0 ? first : axis == 1 ? second : 0;
                    const std::size_t step = axis == 2 ? 1 : 0;
                    const double* const derivative = &axes_[axis].derivative[node];
                    const double* const deficit = &axes_[axis].deficit[node];
#pragma omp simd
                    for (std::size_t mode = 0; mode < modes; ++mode) {
                        const double factor = 2 * std::numbers::pi * normalisation *
                                              (derivative[step * mode] * influence[mode] +
                                               nyquistShare * deficit[step * mode] * asymmetry[mode]);
                        field[2 * mode] = -factor * density[2 * mode + 1];
                        field[2 * mode + 1] = factor * density[2 * mode];
                    }
                }
            }
        }
    });
    Solution solution;
    for (std::size_t first = 0; first < axes_[0].count; ++first) {
        solution.energy += energies[first];
        if (selfForceBasis_)
            selfForceBasis_->addPlane(first, planes[first], solution.selfForce);
    }
    return solution;
}

ForcesAndEnergy MeshSum::at(double alpha, const Job& job) const {
    requirePositive(alpha, "α");
    std::vector<MeshGrid> fields = borrowFields();
    const auto layerCount = static_cast<double>(layers_.size());
    ForcesAndEnergy result{std::vector<Vec3>(layers_.front().targets.charges().size())};
    std::vector<Vec3>& gradients = result.forces; // until they are scaled below
    for (const Layer& layer : layers_) {
        const Solution solution = solve(layer, alpha, fields, job);
        result.energy += solution.energy / layerCount;
        for (MeshGrid& field : fields)
            transform_.backward(field, job);
        if (fields.size() == 1)
            layer.targets.addGradients(fields[0], gradients, job);
        else
            layer.targets.addValues(fields, gradients, job);
        if (!selfForceBasis_)
            continue;
        const SelfForce selfForce(cell_, method_, solution.selfForce);
        parallelFor(gradients.size(), 2048, [&](std::size_t begin, std::size_t end) {
            job.throwIfCancelled();
            for (const MeshStencils::Charge& target :
                 std::span(layer.targets.charges()).subspan(begin, end - begin))
                gradients[target.index] -= target.charge * selfForce.subtractedGradient(target.fractions);
        });
    }
    for (const MeshStencils::Charge& target : layers_.front().targets.charges()) {
        const Vec3 gradient = gradients[target.index];
        result.forces[target.index] =
            -target.charge / (2 * std::numbers::pi * layerCount) *
            (gradient.x * axes_[0].period + gradient.y * axes_[1].period + gradient.z * axes_[2].period);
    }
    const std::lock_guard lock(spareMutex_);
    spareFields_.push_back(std::move(fields));
    return result;
}

} // namespace p3m
