#pragma once

#include "core/estimate/ensemble.h"
#include "core/measure/reference.h"

#include <string_view>

namespace p3m {

/// What a relative error is relative to.
struct ForceScale {
    enum class Kind {
        neighbourForce, ///< between two typical neighbours, which needs no positions
        rmsForce,       ///< of the exact Coulomb forces of all pairs
        nonbondedForce, ///< the same without the pairs that the engine excludes within molecules
    };

    double force = 1;
    Kind kind = Kind::neighbourForce;

    bool isRmsForce() const { return kind != Kind::neighbourForce; }
    /// Such as "the rms force".
    std::string_view label() const;
    bool operator==(const ForceScale&) const = default;
};

ForceScale neighbourScaleOf(const Ensemble& ensemble);

/// The nonbonded force if bonds are known, and otherwise the rms force. Where that vanishes, as in a perfect
/// crystal, the force between neighbours.
ForceScale forceScaleOf(const Ensemble& ensemble, const Reference& reference);

} // namespace p3m
