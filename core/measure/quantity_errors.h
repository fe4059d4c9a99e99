#pragma once

#include "core/estimate/quantity_error.h"
#include "core/forces/virial.h"
#include "core/measure/reference.h"

#include <span>

namespace p3m {

/// P3M's value less the exact one.
struct SignedError {
    double real = 0; ///< from the cutoff
    double mesh = 0; ///< the mesh's sum, less the converged sum over k

    double total() const { return real + mesh; }
};

struct MeasuredQuantities {
    double alpha = 0;
    SignedError energy;
    SignedError pressure; ///< as an energy over a volume: see unitFactorOf()

    /// For the energy or the pressure.
    const SignedError& of(Quantity quantity) const {
        return quantity == Quantity::pressure ? pressure : energy;
    }
};

/// Empty where the errors of the energy and the pressure can be measured.
std::optional<QuantityObstacle> obstacleToMeasurement(const Method& method);

/// The errors of the whole system at each α, in the order of `alphas`, also where the reference is sampled.
/// The dipole term and the exclusions are the same in P3M and in the exact sum, and so cancel. A shifted
/// potential shifts no excluded pair. Throws an InputError if there is an obstacleToMeasurement().
std::vector<MeasuredQuantities> measureQuantities(const Reference& reference, const Method& method,
                                                  std::span<const double> alphas, const Job& job = {},
                                                  CutoffShift potential = CutoffShift::truncated);

/// Empty where there is an exact virial.
std::optional<QuantityObstacle> obstacleToVirial(const Interaction& interaction);

/// Of all pairs, like Reference::energy, which is its trace. Throws an InputError if there is an
/// obstacleToVirial().
Virial exactVirial(const Reference& reference, const Job& job = {});

} // namespace p3m
