#pragma once

#include "core/snapshot/snapshot_estimate.h"

namespace p3m {

/// A SnapshotEstimate that takes the methods of a slab too, as long as their Slab stays the same.
struct SystemEstimate {
    Ensemble ensemble;       ///< in the system's own cell, with its height if it is a slab
    SnapshotEstimate padded; ///< in meshCellOf()
    double layers = 0;       ///< of the charges as they lie. Each total includes it.

    std::vector<SnapshotPoint> along(const Method& method, std::span<const double> alphas,
                                     const Job& job = {}) const;
    SnapshotPoint at(const Method& method, double alpha, const Job& job = {}) const;
    /// The least total, looked for from this α on. Empty if it lies where there are no values.
    std::optional<SnapshotPoint> optimum(const Method& method, double nearAlpha, const Job& job = {}) const;

    /// As those of SnapshotEstimate, but over the estimates for random charges in a slab, if it is one.
    double realFactor(const Method& method, double alpha, const Job& job = {}) const;
    double meshFactor(const Method& method, double alpha, const Job& job = {}) const;
};

} // namespace p3m
