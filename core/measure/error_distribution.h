#pragma once

#include "core/measure/reference.h"

#include <span>

namespace p3m {

/// The particles of one charge, or of a range of charges where there are many different ones.
struct ChargeClassErrors {
    double lowestCharge = 0;
    double highestCharge = 0;
    std::size_t particles = 0;
    double rmsCharge = 0;
    double rmsError = 0;
    std::vector<double> counts; ///< of particles in each bin
};

struct ParticleError {
    std::int64_t id = 0;
    double charge = 0;
    double error = 0; ///< |ΔF|
    Vec3 position;
};

/// How the force error is spread over the particles.
struct ErrorDistribution {
    /// Even in log |ΔF|, over at most six decades. The first bin takes all smaller errors.
    std::vector<double> binEdges;
    std::vector<ChargeClassErrors> classes; ///< at most six, by ascending charge
    std::vector<ParticleError> worst;       ///< the largest error first
    std::size_t particles = 0;
    double rmsError = 0;
    double worstTenthShare = 0; ///< of the squared error, carried by the worst tenth of the particles

    /// The counts in each bin if the errors had the same rms, were Gaussian, and grew with each class's
    /// charge. That is what a sum of many independent pair errors gives.
    std::vector<double> gaussianCounts() const;
};

/// `errors` holds one for each of the reference's targets: see forceErrors().
ErrorDistribution distributionOfErrors(const Reference& reference, std::span<const Vec3> errors,
                                       std::size_t worstCount = 10);

} // namespace p3m
