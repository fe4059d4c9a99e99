#pragma once

#include "core/estimate/full.h"
#include "core/tune/search_space.h"

#include <map>

namespace p3m {

/// Measured over estimated, for each part of the error.
struct Calibration {
    double real = 1;
    double mesh = 1;
};

/// A cutoff and α, with the calibrated total error that they give.
struct Balance {
    double cutoff = 0;
    double alpha = 0;
    double total = 0;
};

/// One mesh and order: what is left to choose is how α shares the error between the mesh and the cutoff.
/// It keeps a reference to the space.
class MeshTrial {
public:
    MeshTrial(const SearchSpace& space, const MeshSize& mesh, int order, Precision precision);

    /// About the shortest cutoff allowed that meets the target, from very few evaluations of the mesh error.
    /// `step` is where on the ladder of hα to start looking. It is updated, as a hint for similar trials.
    std::optional<Balance> sketch(double target, const Calibration& calibration, int& step, const Job& job);
    /// A sketch evaluated in full and rounded to few digits. Its total may miss the target.
    Balance settle(const Balance& sketched, double target, const Calibration& calibration,
                   const Job& job) const;
    /// The least error at this cutoff, at an α of few digits.
    Balance bestAt(double cutoff, const Calibration& calibration, const Job& job) const;
    double totalAt(double cutoff, double alpha, const Calibration& calibration, const Job& job) const;

private:
    double meshErrorAt(double alpha, const Job& job) const;
    double alphaOfStep(int step) const;
    double errorOfStep(int step, const Job& job);
    int lastStepWithin(double budget, int start, const Job& job);
    /// Infinite if the longest cutoff allowed does not reach the target.
    double cutoffFor(double target, double alpha, double meshError, const Calibration& calibration) const;

    const SearchSpace& space_;
    double highestAlpha_;
    double shortestCutoff_;
    double longestCutoff_;
    FullEstimate estimate_;
    std::map<int, double> ladder_; ///< the mesh error at the steps evaluated so far
};

} // namespace p3m
