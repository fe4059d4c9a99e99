#pragma once

#include "core/estimate/full.h"
#include "core/tune/balance.h"

namespace p3m {

/// One mesh and order: what is left to choose is how α shares the error between the mesh and the cutoff.
/// Its cutoffs and α have few digits, and its errors are evaluated at exactly those.
class MeshTrial {
public:
    MeshTrial(const SearchSpace& space, const MeshSize& mesh, int order, Precision precision, Job job);

    Balance at(double cutoff, double alpha) const;
    /// The least error at this cutoff.
    Balance bestAt(double cutoff, const Calibration& calibration = {}) const;
    /// The shortest cutoff near a sketch. Its total misses the target if the longest one does.
    Balance settle(const Balance& sketched, double target, const Calibration& calibration) const;

private:
    CutoffRange cutoffs_;
    std::optional<double> lockedAlpha_;
    double highestAlpha_;
    FullEstimate rough_;
    FullEstimate estimate_;
    Job job_;
};

} // namespace p3m
