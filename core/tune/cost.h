#pragma once

#include "core/engines/engine.h"
#include "core/estimate/ensemble.h"
#include "core/mesh/method.h"
#include "core/structure/pair_distribution.h"

namespace p3m {

/// Modelled seconds for one step.
struct Cost {
    double pairs = 0;
    double assignment = 0;
    double transforms = 0;
    double rebuild = 0; ///< of the influence function, in a box that changes
    double rest = 0;    ///< all that no setting changes; known only from a run's own timings
    double mesh() const { return assignment + transforms + rebuild; }
    double total() const { return pairs + mesh() + rest; }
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

    /// The same system with that engine's weights. The constructors take those of LAMMPS.
    CostModel forEngine(Engine engine) const;
    /// The same for the engine of a run, with what its box and its time steps add or spare. Where it has
    /// timings, its own method takes the logged shares of total(), which is then a whole step.
    CostModel forRun(const Run& run) const;

    double pairsWithin(double cutoff) const;
    Work workOf(const Method& method) const;
    Cost of(const Method& method) const;

private:
    void matchLoggedTimes(const Run& run);

    double charges_;
    double volume_;
    double baseArea_ = 0;
    std::optional<double> filledHeight_; ///< of a slab of random charges
    double countedRadius_ = 0;           ///< beyond it, charges are taken to lie at random
    PairDistribution distances_;

    Work weights_ = lammpsWeights;
    bool boxChanges_ = false;
    /// A factor for each part of a cost, and the rest of a step.
    Cost scale_{.pairs = 1, .assignment = 1, .transforms = 1, .rebuild = 1, .rest = 0};
};

} // namespace p3m
