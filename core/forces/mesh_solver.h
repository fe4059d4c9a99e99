#pragma once

#include "core/forces/mesh_grid.h"
#include "core/forces/virial.h"
#include "core/mesh/self_force.h"

#include <optional>
#include <span>

namespace p3m {

struct InfluenceRow;

/// Eq. (7) from the density's spectrum on: it multiplies that by G and by D, and transforms it back.
/// Plain twin: paper::meshField.
class MeshSolver {
public:
    struct Solution {
        double energy = 0;
        std::optional<SelfForce> selfForce; ///< where the method subtracts one
    };

    MeshSolver(const Cell& cell, const MeshRules& rules);

    /// Writes the potential or, if the transform has three components, its derivatives by the position in
    /// mesh spacings.
    Solution solve(const MeshGrid& density, double alpha, const GridTransform& transform, MeshGrid& field,
                   const Job& job) const;

    /// The mean energy and virial of the spectra of one mesh, or of an interlaced pair.
    EnergyAndVirial virialOf(std::span<const MeshGrid* const> densities, double alpha, const Job& job) const;

private:
    template <class Visit>
    void forEachPlane(double alpha, const Visit& visit) const;
    EnergyAndVirial virialOf(const InfluenceRow& row, double nyquistSign, double alpha,
                             const double* density) const;
    double energyOf(const InfluenceRow& row, const double* density) const;
    void writePotential(const InfluenceRow& row, const double* density, double* potential) const;
    void writeDerivative(const InfluenceRow& row, std::size_t axis, const double* density,
                         double* field) const;

    Cell cell_;
    MeshRules rules_;
    GridLayout layout_;
    ModeAxes axes_;
    /// The same with the Nyquist indices negative, where the two give different G.
    std::optional<ModeAxes> mirroredAxes_;
    std::optional<SelfForceBasis> selfForceBasis_;
    std::vector<double> copies_; ///< how many modes each of a row stands for
};

} // namespace p3m
