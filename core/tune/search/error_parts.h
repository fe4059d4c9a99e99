#pragma once

#include "core/support/job.h"
#include "core/tune/search_space.h"

#include <functional>
#include <limits>

namespace p3m {

inline constexpr double unbounded = std::numeric_limits<double>::infinity();

/// Measured over estimated, for each part of the error.
struct ErrorFactors {
    double real = 1;
    double mesh = 1;
};

/// What is known in advance of an error, beyond the force's estimates for random charges.
struct ErrorHints {
    /// Each part of the error over that estimate. It must be quick, and may be rough. Empty if nothing is
    /// known.
    std::function<ErrorFactors(const Method&, double alpha, const Job&)> factors = {};
    std::optional<double> layers = {}; ///< the error from a slab's images, in place of its estimate
};

/// A cutoff and α, with the two estimated errors that they give.
struct ErrorParts {
    double cutoff = 0;
    double alpha = 0;
    double real = 0;
    double mesh = 0;

    double total(const ErrorFactors& factors = {}) const;
};

/// The cutoffs that a space allows.
struct CutoffRange {
    explicit CutoffRange(const SearchSpace& space);

    /// The shortest that meets the target beside this mesh error, or `unbounded` if none does.
    double neededFor(double target, double alpha, double meshError, const ErrorFactors& factors) const;

    Ensemble ensemble;
    std::optional<Slab> slab;
    double shortest;
    double longest;
    double highestAlphaTimesCutoff;
};

} // namespace p3m
