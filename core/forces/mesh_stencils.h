#pragma once

#include "core/forces/mesh_grid.h"
#include "core/support/simd.h"
#include "core/system/configuration.h"

#include <span>

namespace p3m {

/// Where the points of a mesh lie, and how many of them a charge reaches along each axis.
struct MeshPlacement {
    Cell cell;
    GridLayout layout;
    int order;
    Vec3 shift; ///< of the mesh from the cell's corner, from 0 to 1 spacing along each axis
};

/// Moves values between charges and a mesh through the assignment function.
class MeshStencils {
public:
    struct Charge {
        std::array<int, 3> firstPoint; ///< wrapped into the mesh
        std::uint32_t index;           ///< its place among the chosen particles
        Vec3 fractions;                ///< see StencilPlace
        double charge;
    };

    MeshStencils(const Configuration& configuration, std::span<const std::size_t> particles,
                 const MeshPlacement& placement, const Job& job);
    /// On a mesh that spans the configuration's own cell.
    MeshStencils(const Configuration& configuration, std::span<const std::size_t> particles,
                 const GridLayout& layout, int order, const Vec3& shift)
        : MeshStencils(configuration, particles, {configuration.cell, layout, order, shift}, {}) {}

    /// Neighbours come in turn.
    const std::vector<Charge>& charges() const { return charges_; }

    /// Eq. (5), times h³. Plain twin: paper::meshDensity.
    void spread(MeshGrid& grid, const Job& job) const;
    /// The sum in Eq. (11): adds the interpolated values of a grid of three components to `sums`, by
    /// Charge::index. Plain twin: paper::meshForce.
    void addValues(const MeshGrid& grid, std::span<Vec3> sums, const Job& job) const;
    /// Adds the gradient of one grid's interpolation, by the position in mesh spacings (Essmann et al.).
    void addGradients(const MeshGrid& grid, std::span<Vec3> sums, const Job& job) const;

private:
    template <class Visit>
    void forEachStencil(std::size_t begin, std::size_t end, const Visit& visit) const;

    GridLayout layout_;
    int order_;
    simd::AlignedDoubles polynomials_; ///< of the weights along an axis
    std::vector<Charge> charges_;
    std::array<std::vector<std::size_t>, 2> offsets_; ///< of the planes and rows, continued periodically
};

} // namespace p3m
