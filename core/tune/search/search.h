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
    SettingSearch(const SearchSpace& space, CostModel costs, const Job& job = {}, ErrorHints hints = {});

    /// The cheapest setting whose calibrated error meets the target, to about 2% of its cost.
    std::optional<Setting> cheapest(double target, const Restriction& restriction, Precision precision);
    /// The setting with the least calibrated error among meshes of at most this many points.
    Setting mostAccurate(double mostPoints = unbounded);
    /// The best α for this mesh and order at the longest cutoff, evaluated roughly.
    Setting mostAccurateWith(const MeshSize& mesh, int order);
    Setting withCutoff(const Setting& setting, double cutoff) const;
    /// The same mesh, order and cutoff, at the α with the least calibrated error.
    Setting withBestAlpha(const Setting& setting);

    /// The two parts that the estimates and the hints give this setting.
    ErrorParts hinted(const Setting& setting, Precision precision) const;
    /// The hinted error of the layers, or else the estimate. It is 0 but for a slab, and every target and
    /// total includes it.
    double layers() const { return hints_.layers.value_or(estimatedLayers_); }
    /// The true parts over the hinted() ones. That holds for this mesh and order from now on, and for all
    /// that have no factors of their own.
    void calibrate(const Setting& setting, const ErrorFactors& correction);
    double calibratedTotal(const Setting& setting) const;

private:
    using Key = std::pair<int, MeshSize>; ///< order and mesh
    struct Candidate {
        Key key;
        ErrorParts parts;
    };

    std::optional<Candidate> cheapestCandidate(double target, const Restriction& restriction,
                                               const std::set<Key>& rejected);
    /// At an α of few digits, so that what a user reads and pastes is what was evaluated.
    ErrorParts evaluate(const Key& key, double cutoff, double alpha, Precision precision) const;
    ErrorParts leastErrorAt(const Key& key, double cutoff, Precision precision);
    /// Evaluates a candidate in full, with the shortest cutoff that meets the target, or else the longest.
    ErrorParts refine(const Candidate& candidate, double target, Precision precision);
    Setting settingOf(const Key& key, const ErrorParts& parts) const;
    ErrorFactors calibrationOf(const Key& key) const;
    ErrorFactors factorsAt(const Method& method, double alpha) const;
    /// Takes the hinted factors for this mesh and order at this cutoff and α. False if they play no part.
    bool focus(const Key& key, const ErrorParts& parts);
    std::optional<ErrorParts> shortestCutoff(const Key& key, double target);
    /// At the longest cutoff.
    Setting mostAccurateOf(const Key& key, Precision precision);

    SearchSpace space_;
    CutoffRange cutoffs_;
    CostModel costs_;
    Job job_;
    RoughOptimiser optimiser_;
    std::map<int, std::vector<MeshSize>> meshes_; ///< by order
    std::map<Key, ErrorFactors> calibrations_;
    ErrorFactors latestCorrection_;
    ErrorHints hints_;
    std::map<Key, ErrorFactors> factors_;
    ErrorFactors latestFactors_;
    double estimatedLayers_;
};

} // namespace p3m
