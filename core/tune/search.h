#pragma once

#include "core/support/limits.h"
#include "core/tune/mesh_trial.h"
#include "core/tune/setting.h"

#include <limits>
#include <set>

namespace p3m {

/// Narrows one search within a space.
struct Restriction {
    static constexpr double none = std::numeric_limits<double>::infinity();
    int lowestOrder = 1;
    int highestOrder = limits::order;
    double fewestPoints = 0;
    double mostPoints = none;
    double longestCutoff = none;
    double highestCost = none;
};

/// Finds settings in a space, and remembers the estimates that it evaluates on the way. For one thread.
class SettingSearch {
public:
    /// Throws an InputError for a space that is impossible. Results are evaluated at `precision`.
    SettingSearch(const SearchSpace& space, CostModel costs, Job job = {},
                  Precision precision = Precision::standard);
    SettingSearch(const SettingSearch&) = delete;
    SettingSearch& operator=(const SettingSearch&) = delete;

    /// The cheapest setting whose calibrated error meets the target, to within 1% of its cost.
    std::optional<Setting> cheapest(double target, const Restriction& restriction = {});
    /// The setting with the least calibrated error among meshes of at most this many points.
    Setting mostAccurate(double mostPoints = Restriction::none);
    /// The mesh and order with this cutoff and α.
    Setting settingOf(const MeshSize& mesh, int order, double cutoff, double alpha) const;

    /// Holds for this mesh and order from now on, and for all that have no calibration of their own.
    void calibrate(const Method& method, const Calibration& calibration);
    double calibratedTotal(const Setting& setting) const;

private:
    using Key = std::pair<int, MeshSize>; ///< order and mesh
    struct Sketch {
        Key key;
        Balance balance;
    };

    std::optional<Sketch> cheapestSketch(double target, const Restriction& restriction,
                                         const std::set<Key>& rejected);
    MeshTrial& roughTrial(const Key& key);
    Calibration calibrationOf(const Key& key) const;

    SearchSpace space_;
    CostModel costs_;
    Job job_;
    Precision precision_;
    std::map<int, std::vector<MeshSize>> meshes_; ///< by order
    std::map<int, int> ladderSteps_;              ///< by order
    std::map<Key, MeshTrial> roughTrials_;
    std::map<Key, Calibration> calibrations_;
    Calibration latestCalibration_;
};

} // namespace p3m
