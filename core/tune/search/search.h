#pragma once

#include "core/support/limits.h"
#include "core/tune/search/rough_optimiser.h"
#include "core/tune/setting.h"

#include <set>

namespace p3m {

/// Narrows one search within a space.
struct Restriction {
    int lowestOrder = 1;
    int highestOrder = limits::order;
    double fewestPoints = 0;
    double mostPoints = unbounded;
    double longestCutoff = unbounded;
    double highestCost = unbounded;
    std::vector<Method> tried = {}; ///< their meshes, and coarser ones, are passed over at their orders
};

/// Finds settings in a space, and remembers the estimates that it evaluates on the way. For one thread.
class SettingSearch {
public:
    /// The space must be valid.
    SettingSearch(const SearchSpace& space, CostModel costs, const Job& job = {}, Guide guide = {});

    /// The cheapest setting whose calibrated error meets the target, to about 2% of its cost.
    std::optional<Setting> cheapest(double target, const Restriction& restriction, Precision precision);
    /// The setting with the least calibrated error among meshes of at most this many points.
    Setting mostAccurate(double mostPoints = unbounded);
    /// The best α for this mesh and order at the longest cutoff, evaluated roughly.
    Setting mostAccurateWith(const MeshSize& mesh, int order);
    Setting withCutoff(const Setting& setting, double cutoff) const;
    /// The same mesh, order and cutoff, at the α with the least calibrated error.
    Setting rebalanced(const Setting& setting);

    /// The two parts that the estimates and the guide give this setting.
    Balance guided(const Setting& setting, Precision precision) const;
    /// The guide's, or else the estimate. It is 0 but for a slab, and every target and total includes it.
    double layers() const { return guide_.layers.value_or(estimatedLayers_); }
    /// The true parts over the guided() ones. That holds for this mesh and order from now on, and for all
    /// that have no calibration of their own.
    void calibrate(const Setting& setting, const Calibration& correction);
    double calibratedTotal(const Setting& setting) const;

private:
    using Key = std::pair<int, MeshSize>; ///< order and mesh
    struct Candidate {
        Key key;
        Balance balance;
    };

    std::optional<Candidate> cheapestCandidate(double target, const Restriction& restriction,
                                               const std::set<Key>& rejected);
    /// At an α of few digits, so that what a user reads and pastes is what was evaluated.
    Balance evaluate(const Key& key, double cutoff, double alpha, Precision precision) const;
    Balance leastErrorAt(const Key& key, double cutoff, Precision precision);
    /// Evaluates a candidate in full, with the shortest cutoff that meets the target, or else the longest.
    Balance refine(const Candidate& candidate, double target, Precision precision);
    Setting settingOf(const Key& key, const Balance& balance) const;
    Calibration calibrationOf(const Key& key) const;
    Calibration factorsAt(const Method& method, double alpha) const;
    /// Takes the guide's factors for this mesh and order at this cutoff and α. False if they play no part.
    bool focus(const Key& key, const Balance& balance);
    std::optional<Balance> shortestCutoff(const Key& key, double target);
    /// At the longest cutoff.
    Setting mostAccurateOf(const Key& key, Precision precision);

    SearchSpace space_;
    CutoffRange cutoffs_;
    CostModel costs_;
    Job job_;
    RoughBalancer balancer_;
    std::map<int, std::vector<MeshSize>> meshes_; ///< by order
    std::map<Key, Calibration> calibrations_;
    Calibration latestCorrection_;
    Guide guide_;
    std::map<Key, Calibration> factors_;
    Calibration latestFactors_;
    double estimatedLayers_;
};

} // namespace p3m
