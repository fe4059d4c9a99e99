#pragma once

#include "core/mesh/mode_axis.h"
#include "core/mesh/truncation.h"
#include "core/support/simd_functions.h"

#include <numbers>

namespace p3m {

/// φ(k) = 4π·exp(−k²/4α²)/k², so that Eq. (9) is R = −ik·φ, and 0 at k = 0. `spread` is 1/4α².
[[gnu::always_inline]] inline double screenedPotential(double waveSquared, double spread) {
    const double value = 4 * std::numbers::pi * simd::expNegative(waveSquared * spread) / waveSquared;
    return waveSquared > 0 ? value : 0.0;
}

/// The results for one line of modes along the third axis, and the room to compute them in.
struct ModeRow {
    explicit ModeRow(const ModeAxes& axes);

    std::size_t begin = 0; ///< outside [begin, end), G and the error are negligible and not written
    std::size_t end = 0;
    simd::AlignedDoubles influence; ///< G
    simd::AlignedDoubles error;     ///< this mode's term of V·Q

    // The sums of Eq. (8) and Eq. (22) over the aliases, less their terms at m = 0. Every U is over U_0.
    simd::AlignedDoubles numeratorTail;   ///< of Σ U_m²·D_m·R_m
    simd::AlignedDoubles denominatorTail; ///< of Σ |D_m|²·U_m²·S_m
    simd::AlignedDoubles referenceTail;   ///< of Σ |R_m|²
    simd::AlignedDoubles fewAliasesTail;  ///< of Σ U_m²·k·R_m, as InfluenceFormula::fewAliases cuts it
    simd::AlignedDoubles potential;       ///< φ
    simd::AlignedDoubles potentialError;  ///< G·U_0² − φ
};

/// Sums over the aliases m ≠ 0 of f_m = φ(k_m)·(1 − slope·k_m²), for one line of modes. The errors of the
/// energy have a slope of 0, and those of the virial's trace 1/2α².
struct PotentialTails {
    explicit PotentialTails(const ModeAxes& axes)
        : plain(axes[2].x.size()), squares(plain.size()), windowed(plain.size()) {}

    simd::AlignedDoubles plain;    ///< Σ f_m
    simd::AlignedDoubles squares;  ///< Σ f_m²
    simd::AlignedDoubles windowed; ///< Σ f_m·U_m²/U_0²
};

/// The influence function G, and Hockney and Eastwood's error Q as a sum of squares, at one α:
///
///     V·Q = Σ_k [ Σ_m |G·D_m·U_m² − R_m|² + G²·Σ_m |D_m|²·U_m²·(S_m − U_m²) ]
///
/// Every U is taken relative to U_0, and G·U_0² − φ comes from the aliases' tails, so that the result keeps
/// its digits at any size. The axes must outlive the kernel.
///
/// Plain twins: paper::optimalInfluence for Eq. (8), and paper::optimalQ for Eq. (22). Beyond the paper are
/// any other G and D_m = k_m (Ballenegger, Cerdà and Holm 2012), and interlacing (Neelov and Holm).
class ModeKernel {
public:
    ModeKernel(const Cell& cell, const MeshRules& rules, const ModeAxes& axes, double alpha,
               const Truncation& truncation);

    /// Fills the row at these nodes of the first two axes. False if all of it is negligible.
    bool evaluate(std::size_t first, std::size_t second, ModeRow& row) const;

    /// The same for ModeRow::influence alone. It is far quicker where the formula for G has no aliases.
    bool evaluateInfluence(std::size_t first, std::size_t second, ModeRow& row) const;

    /// The part of V·Q that no row holds. It is 0 unless α is past Truncation::summedAlpha.
    double remainder() const;

    /// Fills the tails at these nodes of the first two axes, from the aliases within aliasRadius().
    void sumPotentialTails(std::size_t first, std::size_t second, double slope, PotentialTails& tails) const;
    double aliasRadius() const { return std::sqrt(radiusSquared_); }

private:
    /// The wave vectors base + z·period of the third axis.
    struct Line {
        Vec3 base;
        double nearest;         ///< the z closest to k = 0
        double distanceSquared; ///< k² there

        double waveSquaredAt(double z, double periodSquared) const {
            return distanceSquared + periodSquared * squared(z - nearest);
        }
    };
    Line lineAt(double x, double y) const {
        return {x * axes_[0].period + y * axes_[1].period, -(x * along_[0] + y * along_[1]),
                squaredNorm(x * across_[0] + y * across_[1])};
    }
    void addAliases(std::size_t first, std::size_t second, ModeRow& row) const;
    void addAliasLine(Line line, const std::array<int, 2>& alias, double window, const Vec3& operatorBase,
                      const Vec3& waveBase, ModeRow& row) const;
    void addSummedReference(const Line& line, bool throughCentre, ModeRow& row) const;
    template <class Visit>
    void forEachBlock(const Line& line, double radiusSquared, const Visit& visit) const;
    template <class Visit>
    void forEachLine(std::size_t first, std::size_t second, const Visit& visit) const;
    /// Sum is AliasSum with interlacing, and else MergedAliasSum.
    template <class Sum>
    void computeDenominatorTail(std::size_t first, std::size_t second, ModeRow& row) const;
    template <class Sum>
    void computePotentialError(std::size_t first, std::size_t second, const Line& line, ModeRow& row) const;
    void computePotential(const Line& line, const ModeRow& row, double* potential) const;
    void computeError(std::size_t first, std::size_t second, const Line& line, ModeRow& row) const;
    const double* aliasGaussians(int alias) const {
        return gaussians_.data() + (alias + aliasCount_[2]) * axes_[2].x.size();
    }
    const double* aliasWindows(std::size_t axis, int alias) const;

    const ModeAxes& axes_;
    MeshRules rules_;
    double volume_;
    double alpha_;
    Truncation truncation_;
    double radiusSquared_;       ///< the largest k² of an alias
    double summedRadiusSquared_; ///< the same in Σ|R_m|²
    Vec3 extent_;                ///< the largest |x + m| on each axis
    std::array<int, 3> aliasCount_{};
    std::array<int, 3> fewAliases_{};             ///< how many InfluenceFormula::fewAliases takes
    std::array<simd::AlignedDoubles, 3> windows_; ///< U_m²/U_0², by alias and node
    /// The third axis's factor of φ's Gaussian, by alias and node. Empty unless that axis is perpendicular.
    simd::AlignedDoubles gaussians_;
    std::vector<double> blockWindows_; ///< the largest of the third axis, by alias and SIMD block
    std::vector<std::array<double, 2>> blockSpans_; ///< the range of x in each SIMD block of the third axis
    std::array<Vec3, 2> across_; ///< the first two periods, less their part along the third
    std::array<double, 2> along_{};
};

} // namespace p3m
