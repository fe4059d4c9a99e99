#pragma once

#include "core/estimate/ensemble.h"
#include "core/structure/pair_distribution.h"
#include "core/mesh/method.h"

namespace p3m {

/// The operations of one force evaluation. As weights, the seconds that one of each takes.
struct Work {
    double pairs = 0;           ///< within the cutoff
    double charges = 0;         ///< N for each mesh
    double selfForces = 0;      ///< N for each mesh, where they are subtracted
    double fieldStencil = 0;    ///< N·P³ for each mesh, where three field components are gathered
    double gradientStencil = 0; ///< the same, where the potential is differentiated analytically
    double butterflies = 0;     ///< M·log₂M for each FFT of M points
    double haloPoints = 0;      ///< beyond the faces of each transformed mesh, which are copied across
};

/// Fitted to LAMMPS on one core by bench_engines: see docs/cost.md.
inline constexpr Work lammpsWeights{.pairs = 19e-9,
                                    .charges = 24e-9,
                                    .selfForces = 112e-9,
                                    .fieldStencil = 1.41e-9,
                                    .gradientStencil = 1.96e-9,
                                    .butterflies = 0.875e-9,
                                    .haloPoints = 3.3e-9};

/// Modelled seconds for one force evaluation.
struct Cost {
    double pairs = 0;
    double assignment = 0;
    double transforms = 0;
    double mesh() const { return assignment + transforms; }
    double total() const { return pairs + assignment + transforms; }
};

Cost costOf(const Work& work, const Work& weights = lammpsWeights);

/// Counts the work of any method for one system.
class CostModel {
public:
    /// For charges at random places.
    explicit CostModel(const Ensemble& ensemble);
    /// With the pairs of these charges, which a slab or a cluster has several times as many of.
    explicit CostModel(const Configuration& charged, const Job& job = {});
    /// The same, where no pairs count through the faces of a slab.
    static CostModel ofCharges(Configuration charged, bool isSlab, const Job& job = {});

    double pairsWithin(double cutoff) const;
    Work workOf(const Method& method) const;
    Cost of(const Method& method) const { return costOf(workOf(method)); }

private:
    double charges_;
    double volume_;
    double baseArea_ = 0;
    std::optional<double> filledHeight_; ///< of a slab of random charges
    double countedRadius_ = 0;           ///< beyond it, charges are taken to lie at random
    PairDistribution distances_;
};

} // namespace p3m
