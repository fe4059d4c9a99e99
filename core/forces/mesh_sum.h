#pragma once

#include "core/forces/interaction.h"
#include "core/forces/mesh_solver.h"
#include "core/forces/mesh_stencils.h"

#include <mutex>

namespace p3m {

/// The mesh part of P3M: spread by Eq. (5), solve by Eq. (7) and gather by Eq. (11). The charges are spread
/// and transformed once, for any number of α. Plain twin: paper::meshForce.
/// Beyond the paper are analytic differentiation (Essmann et al.) and interlacing (Neelov and Holm).
class MeshSum {
public:
    /// Throws an InputError that states the memory, before allocating, if the mesh does not fit.
    MeshSum(const Configuration& configuration, std::span<const std::size_t> targets, const Method& method,
            const Job& job = {});

    /// The forces on the targets and the whole system's energy, for a prefactor of 1. Any thread may call it.
    ForcesAndEnergy at(double alpha, const Job& job = {}) const;

    /// The whole system's energy and virial, for a prefactor of 1. It needs no targets and no back transform.
    EnergyAndVirial virialAt(double alpha, const Job& job = {}) const;

    /// The memory that one call of at() works in.
    static double workingBytes(const Method& method);
    /// Throws the constructor's error on memory, without doing any work.
    static void requireRoomFor(const Method& method);

protected:
    /// On a mesh that spans `cell`, which has the lattice of the configuration's.
    MeshSum(const MeshRules& rules, const Cell& cell, const Configuration& configuration,
            std::span<const std::size_t> targets, const Job& job);

private:
    /// One mesh, or one of an interlaced pair.
    struct Layer {
        MeshStencils targets;
        MeshGrid spectrum;
    };
    MeshGrid borrowField() const;

    Cell cell_;
    MeshRules rules_;
    GridLayout layout_;
    GridTransform transform_;
    MeshSolver solver_;
    std::vector<double> targetCharges_;
    std::vector<Layer> layers_;

    mutable std::mutex spareMutex_;
    mutable std::vector<MeshGrid> spareFields_; ///< fresh memory costs as much as an FFT
};

} // namespace p3m
