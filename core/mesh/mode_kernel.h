#pragma once

#include "core/mesh/mode_axis.h"

namespace p3m {

/// The results for one line of modes along the third axis, and the room to compute them in.
struct ModeRow {
    explicit ModeRow(const ModeAxes& axes);

    std::size_t begin = 0; ///< outside [begin, end), G and the error are negligible and not written
    std::size_t end = 0;
    simd::AlignedDoubles influence; ///< G
    simd::AlignedDoubles error;     ///< this mode's term of V·Q

    simd::AlignedDoubles aliasOverlap; ///< Σ_{m≠0} U_m²·D_m·R_m
    simd::AlignedDoubles aliasPower;   ///< Σ_{m≠0} |R_m|²
    simd::AlignedDoubles aliasNoise;   ///< Σ_m |D_m|²·U_m²·S_m, less the part that m = 0 gives alone
    simd::AlignedDoubles engineOverlap;
    simd::AlignedDoubles excess;    ///< G·U_0² − φ
    simd::AlignedDoubles potential; ///< φ
};

/// The influence function G, and Hockney and Eastwood's error Q as a sum of squares, at one α:
///
///     V·Q = Σ_k [ Σ_m |G·D_m·U_m² − R_m|² + G²·Σ_m |D_m|²·U_m²·(S_m − U_m²) ]
///
/// Every U is taken relative to U_0, and G·U_0² − φ comes from the aliases' tails, so that the result keeps
/// its digits at any size. The axes must outlive the kernel.
class ModeKernel {
public:
    /// Terms are dropped where exp(−k²/2α²) has fallen by exp(−decay).
    ModeKernel(const Cell& cell, const Method& method, const ModeAxes& axes, double alpha, double decay);

    /// Fills the row at these nodes of the first two axes. False if all of it is negligible.
    bool evaluate(std::size_t first, std::size_t second, ModeRow& row) const;

    /// The part of V·Q that no row holds. It is 0 unless hα is so large that far aliases are integrated.
    double remainder() const;

private:
    struct Line;
    Line lineAt(double x, double y) const;
    void addAliases(std::size_t first, std::size_t second, ModeRow& row) const;
    void addAliasLine(const Line& line, const std::array<int, 2>& alias, double window,
                      const Vec3& operatorBase, const Vec3& waveBase, ModeRow& row) const;
    void computeNoise(std::size_t first, std::size_t second, ModeRow& row) const;
    void computeExcess(std::size_t first, std::size_t second, ModeRow& row) const;
    void computeError(std::size_t first, std::size_t second, ModeRow& row) const;
    const double* aliasWindows(std::size_t axis, int alias) const;

    const ModeAxes& axes_;
    Method method_;
    double volume_;
    double alpha_;
    double summedAlpha_; ///< Σ|R_m|² is summed term by term up to this α, and integrated beyond it
    double reachSquared_;
    Vec3 reach_; ///< the largest |x + m| on each axis
    std::array<int, 3> aliasCount_{};
    std::array<int, 3> engineAliases_{};            ///< how many LAMMPS includes in its G
    std::array<simd::AlignedDoubles, 3> windows_;   ///< U_m²/U_0², by alias and node
    std::vector<std::array<double, 2>> blockSpans_; ///< the range of x in each SIMD block of the third axis
    std::array<Vec3, 2> across_; ///< the first two periods, less their part along the third
    std::array<double, 2> along_{};
};

} // namespace p3m
