#pragma once

#include "core/support/limits.h"
#include "core/tune/mesh_trial.h"
#include "core/tune/setting.h"
#include "core/tune/sketcher.h"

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
};

/// Finds settings in a space, and remembers the estimates that it evaluates on the way. For one thread.
class SettingSearch {
public:
    /// The space must be valid. Results are evaluated at `precision`.
    SettingSearch(const SearchSpace& space, CostModel costs, Job job = {},
                  Precision precision = Precision::standard);
    /// The cheapest setting whose calibrated error meets the target, to about 2% of its cost.
    std::optional<Setting> cheapest(double target, const Restriction& restriction = {});
    /// The setting with the least calibrated error among meshes of at most this many points.
    Setting mostAccurate(double mostPoints = unbounded);
    Setting withCutoff(const Setting& setting, double cutoff) const;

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
    MeshTrial trialOf(const Key& key) const;
    Setting settingOf(const Key& key, const Balance& balance) const;
    Calibration calibrationOf(const Key& key) const;

    SearchSpace space_;
    CostModel costs_;
    Job job_;
    Precision precision_;
    std::map<int, std::vector<MeshSize>> meshes_; ///< by order
    Sketcher sketcher_;
    std::map<Key, Calibration> calibrations_;
    Calibration latestCalibration_;
};

} // namespace p3m
