#pragma once

#include "core/mesh/mode_kernel.h"
#include "core/support/limits.h"

namespace p3m {

/// A unit charge's mesh energy with itself is ½·Σ_d c_d·exp(2πi·d·t), with t its place in the mesh cell and
/// c_d = (1/V)·Σ_k G·Σ_m U_m·U_{m+d}. On each axis, partial fractions turn the sum over m into a few powers
/// of 1/d, so a small tensor of their coefficients holds every harmonic exactly.
/// Beyond the paper: see Ballenegger, Cerdà and Holm (2011), and the derivation in self_force.cpp.
class SelfForceBasis {
public:
    /// The constant term, and one for each power of 1/d.
    static constexpr std::size_t mostTerms = limits::order / 2 + 1;
    using Terms = std::array<double, mostTerms>;
    using Plane = std::array<Terms, mostTerms>;
    using Tensor = std::array<Plane, mostTerms>;

    /// `weights` counts the modes that each node of each axis stands for.
    SelfForceBasis(const ModeAxes& axes, const std::array<std::vector<double>, 3>& weights, int order);

    /// Summing G over the modes: every row into a plane, and then every plane into the tensor.
    void addRow(std::size_t second, const ModeRow& row, double weight, Plane& plane) const;
    void addPlane(std::size_t first, const Plane& plane, Tensor& tensor) const;
    /// Where the first two axes are alike: mends a tensor of only half the rows, each counted twice.
    static void symmetrise(Tensor& tensor);

private:
    std::size_t termCount_;
    std::array<std::vector<Terms>, 2> factors_;
    std::array<simd::AlignedDoubles, mostTerms> rowFactors_; ///< the third axis's by term, padded with zeros
};

/// The self-force of a unit charge.
class SelfForce {
public:
    SelfForce(const Cell& cell, const MeshRules& rules, const SelfForceBasis::Tensor& sums);

    /// ⟨|F|²⟩ over a mesh cell, of the part that the method keeps.
    double keptMeanSquare() const;

    /// The variance over a mesh cell of a unit charge's potential on itself: Σ c_d² over d ≠ 0, on one mesh.
    double potentialVariance() const;

    /// The gradient, by the position in mesh spacings, of the part of the energy that the method subtracts.
    /// `fractions` are those of the charge's StencilPlace.
    Vec3 subtractedGradient(const Vec3& fractions) const;

private:
    double axisHarmonic(std::size_t axis, int harmonic) const;
    double meanSquare() const;

    MeshRules rules_;
    std::size_t termCount_;
    Vec3 periodSquared_;
    SelfForceBasis::Tensor tensor_;
    std::array<std::array<double, limits::order>, SelfForceBasis::mostTerms> polynomials_{};
};

} // namespace p3m
