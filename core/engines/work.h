#pragma once

namespace p3m {

/// The operations of one force evaluation. As weights, the seconds that one of each takes.
struct Work {
    double pairs = 0;           ///< within the cutoff
    double charges = 0;         ///< N for each mesh
    double selfForces = 0;      ///< N for each mesh, where they are subtracted
    double fieldStencil = 0;    ///< N·P³ for each mesh, where three field components are gathered
    double gradientStencil = 0; ///< the same, where the potential is differentiated analytically
    double unusualCharges = 0;  ///< N once more, at orders other than 4 and 5, which may lack SIMD kernels
    double unusualStencil = 0;  ///< N·P³ once more, at the same orders
    double butterflies = 0;     ///< M·log₂M for each FFT of M points
    double haloPoints = 0;      ///< beyond the faces of each transformed mesh, which are copied across
    double solvedPoints = 0;    ///< M for each mesh, which are multiplied by the influence function

    /// M, where the box changes and the optimal influence function is summed anew for it.
    double fieldRebuild = 0;
    double gradientRebuild = 0;   ///< the same, for analytic differentiation
    double interlacedRebuild = 0; ///< M once more, with two meshes
};

/// Fitted to LAMMPS on one core by bench_engines: see docs/accuracy.md. The last three are from its Modify
/// time under a barostat.
inline constexpr Work lammpsWeights{.pairs = 19e-9,
                                    .charges = 24e-9,
                                    .selfForces = 112e-9,
                                    .fieldStencil = 1.41e-9,
                                    .gradientStencil = 1.96e-9,
                                    .butterflies = 0.875e-9,
                                    .haloPoints = 3.3e-9,
                                    .fieldRebuild = 80e-9,
                                    .gradientRebuild = 40e-9,
                                    .interlacedRebuild = 10e-9};

} // namespace p3m
