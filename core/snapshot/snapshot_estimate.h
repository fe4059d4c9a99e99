#pragma once

#include "core/estimate/ensemble.h"
#include "core/mesh/method.h"
#include "core/snapshot/snapshot_limit.h"
#include "core/support/job.h"
#include "core/system/configuration.h"

#include <memory>
#include <optional>
#include <span>
#include <vector>

namespace p3m {

/// Where the mesh's part of the error came from. The real-space part is always summed on the probes.
enum class SnapshotRoute { modelled, measured };

/// Rms force errors, as measureErrors() defines them.
struct SnapshotErrors {
    double real = 0;
    double reciprocal = 0;
    double total = 0;
    SnapshotRoute route = SnapshotRoute::modelled;
    bool operator==(const SnapshotErrors&) const = default;
};

/// Holds either the errors, or the reason why there are none.
struct SnapshotPoint {
    double alpha = 0;
    std::optional<SnapshotErrors> errors = {};
    std::optional<SnapshotLimit> limit = {};
    bool operator==(const SnapshotPoint&) const = default;
};

/// The force errors of one configuration, from the neighbours of a few hundred of its charges, the probes.
/// See docs/theory.md. Prepare it once, and ask from any thread. Copies are cheap and share what
/// they have computed, but an answer never depends on what was asked before, or on the number of threads.
/// Give a slab in its padded cell, meshCellOf(), and reset Method::slab: a method that has one is refused.
class SnapshotEstimate {
public:
    /// It keeps no reference to the configuration.
    explicit SnapshotEstimate(const Configuration& configuration, double prefactor = 1, const Job& job = {});

    /// The same for another Coulomb prefactor, at no cost.
    SnapshotEstimate withPrefactor(double prefactor) const;
    /// The same charges at random places: what the two factors refer to.
    const Ensemble& ensemble() const { return ensemble_; }

    SnapshotPoint at(const Method& method, double alpha, const Job& job = {}) const;
    /// Far faster than at() for each, and the same to 0.1%. The result is in the order of `alphas`.
    std::vector<SnapshotPoint> along(const Method& method, std::span<const double> alphas,
                                     const Job& job = {}) const;

    // For searches over many settings. These are continuous, positive, and cost next to nothing once the
    // nodes around them are known. Where at() would measure or have no value, they are those of the nearest
    // setting that the model knows, so confirm a final choice with at().

    /// The snapshot's real-space error over exactRealSpaceError().
    double realFactor(double cutoff, double alpha, const Job& job = {}) const;
    /// The snapshot's mesh error over FullEstimate::at(). The method's cutoff plays no part.
    double meshFactor(const Method& method, double alpha, const Job& job = {}) const;

    /// The memory that it holds once it has remembered all that it can. It never changes.
    std::size_t bytes() const;

private:
    struct Prepared;
    Ensemble ensemble_;
    std::shared_ptr<const Prepared> prepared_;
};

} // namespace p3m
