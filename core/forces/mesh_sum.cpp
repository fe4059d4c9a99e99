#include "core/forces/mesh_sum.h"

#include "core/forces/real_space_sum.h"
#include "core/support/memory.h"
#include "core/support/number_text.h"
#include "core/support/parallel.h"

#include <algorithm>
#include <cmath>

namespace p3m {
namespace {

const Method& checkedForMesh(const Method& method, const Cell& cell) {
    requireValid(method, cell);
    MeshSum::requireRoomFor(method);
    return method;
}

/// Where the points of a layer lie past the cell's corner, in spacings. Whole spacings make no difference.
Vec3 meshShift(const Cell& cell, const MeshRules& rules, int layer) {
    const Vec3 origin = rules.origin == MeshOrigin::zero         ? cell.toWrappedFractional({})
                        : rules.origin == MeshOrigin::cellCentre ? Vec3{0.5, 0.5, 0.5}
                                                                 : Vec3{};
    const double halfCell = (layer == 1) != rules.halfCellShift ? 0.5 : 0;
    Vec3 shift;
    for (std::size_t axis = 0; axis < 3; ++axis)
        shift[axis] = std::fmod(origin[axis] * rules.mesh[axis] + halfCell, 1.0);
    return shift;
}

void subtractSelfForce(const SelfForce& selfForce, const MeshStencils& targets, std::span<Vec3> gradients,
                       const Job& job) {
    parallelFor(gradients.size(), 2048, [&](std::size_t begin, std::size_t end) {
        job.throwIfCancelled();
        for (const MeshStencils::Charge& target : std::span(targets.charges()).subspan(begin, end - begin))
            gradients[target.index] -= target.charge * selfForce.subtractedGradient(target.fractions);
    });
}

} // namespace

double MeshSum::workingBytes(const Method& method) {
    return MeshRules(method).backTransforms * GridLayout(method.mesh, method.order).bytes();
}

void MeshSum::requireRoomFor(const Method& method) {
    requireMemory(workingBytes(method) +
                      (method.interlaced ? 2 : 1) * GridLayout(method.mesh, method.order).bytes(),
                  "Measuring on a mesh of " + formatMeshSize(method.mesh));
}

MeshSum::MeshSum(const Configuration& configuration, std::span<const std::size_t> targets,
                 const Method& method, const Job& job)
    : MeshSum(MeshRules(checkedForMesh(method, configuration.cell)), configuration.cell, configuration,
              targets, job) {}

MeshSum::MeshSum(const MeshRules& rules, const Cell& cell, const Configuration& configuration,
                 std::span<const std::size_t> targets, const Job& job)
    : cell_(cell), rules_(rules), layout_(rules.mesh, rules.order), transform_(layout_, rules.backTransforms),
      solver_(cell_, rules_), targetCharges_(targets.size()) {
    std::ranges::transform(targets, targetCharges_.begin(),
                           [&](std::size_t target) { return configuration.charges[target]; });
    for (int layer = 0; layer < (rules_.interlaced ? 2 : 1); ++layer) {
        const MeshPlacement placement{cell_, layout_, rules_.order, meshShift(cell_, rules_, layer)};
        MeshStencils stencils(configuration, allIndices(configuration.size()), placement, job);
        MeshGrid spectrum(layout_);
        stencils.spread(spectrum, job);
        transform_.forward(spectrum, job);
        if (targets.size() != configuration.size() || !std::ranges::is_sorted(targets))
            stencils = MeshStencils(configuration, targets, placement, job);
        layers_.push_back({std::move(stencils), std::move(spectrum)});
    }
}

MeshGrid MeshSum::borrowField() const {
    const std::lock_guard lock(spareMutex_);
    if (spareFields_.empty())
        return MeshGrid(layout_, transform_.components());
    MeshGrid field = std::move(spareFields_.back());
    spareFields_.pop_back();
    return field;
}

EnergyAndVirial MeshSum::virialAt(double alpha, const Job& job) const {
    requirePositive(alpha, "α");
    std::vector<const MeshGrid*> spectra;
    spectra.reserve(layers_.size());
    for (const Layer& layer : layers_)
        spectra.push_back(&layer.spectrum);
    return solver_.virialOf(spectra, alpha, job);
}

ForcesAndEnergy MeshSum::at(double alpha, const Job& job) const {
    requirePositive(alpha, "α");
    MeshGrid field = borrowField();
    const auto layerCount = static_cast<double>(layers_.size());
    ForcesAndEnergy result{std::vector<Vec3>(targetCharges_.size())};
    std::vector<Vec3>& gradients = result.forces; // until they are scaled below
    for (const Layer& layer : layers_) {
        const MeshSolver::Solution solution = solver_.solve(layer.spectrum, alpha, transform_, field, job);
        result.energy += solution.energy / layerCount;
        if (rules_.differentiatesAnalytically())
            layer.targets.addGradients(field, gradients, job);
        else
            layer.targets.addValues(field, gradients, job);
        if (solution.selfForce)
            subtractSelfForce(*solution.selfForce, layer.targets, gradients, job);
    }
    // The gradients are by the position in mesh spacings; these turn them into Cartesian ones.
    const std::array perSpacing{rules_.mesh[0] * cell_.reciprocal(0), rules_.mesh[1] * cell_.reciprocal(1),
                                rules_.mesh[2] * cell_.reciprocal(2)};
    for (std::size_t target = 0; target < gradients.size(); ++target) {
        const Vec3 gradient = gradients[target];
        result.forces[target] =
            -1 / layerCount * targetCharges_[target] *
            (gradient.x * perSpacing[0] + gradient.y * perSpacing[1] + gradient.z * perSpacing[2]);
    }
    const std::lock_guard lock(spareMutex_);
    spareFields_.push_back(std::move(field));
    return result;
}

} // namespace p3m
