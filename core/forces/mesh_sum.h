#pragma once

#include "core/forces/interaction.h"
#include "core/forces/mesh_stencils.h"
#include "core/mesh/self_force.h"

#include <mutex>

namespace p3m {

/// The mesh part of P3M. The charges are spread and transformed once, for any number of α.
class MeshSum {
public:
    /// Throws an InputError that states the memory, before allocating, if the mesh does not fit.
    MeshSum(const Configuration& configuration, std::span<const std::size_t> targets, const Method& method,
            const Job& job = {});

    /// The forces on the targets and the whole system's energy, for a prefactor of 1. Any thread may call it.
    ForcesAndEnergy at(double alpha, const Job& job = {}) const;

    /// The memory that one call of at() works in.
    static double workingBytes(const Method& method);
    /// Throws the constructor's error on memory, without doing any work.
    static void requireRoomFor(const Method& method);

private:
    /// One mesh, or one of an interlaced pair.
    struct Layer {
        MeshStencils targets;
        MeshGrid spectrum;
    };
    struct Solution {
        double energy = 0;
        SelfForceBasis::Tensor selfForce{};
    };
    Solution solve(const Layer& layer, double alpha, std::vector<MeshGrid>& fields, const Job& job) const;
    std::vector<MeshGrid> borrowFields() const;

    Cell cell_;
    Method method_;
    GridLayout layout_;
    GridTransform transform_;
    ModeAxes axes_;
    /// The same with the Nyquist indices negative, where the two give different G.
    std::optional<ModeAxes> mirroredAxes_;
    std::optional<SelfForceBasis> selfForceBasis_;
    std::vector<double> copies_; ///< how many modes each of a row stands for
    std::vector<Layer> layers_;

    mutable std::mutex spareMutex_;
    mutable std::vector<std::vector<MeshGrid>> spareFields_; ///< fresh memory costs as much as an FFT
};

} // namespace p3m
