#include "core/workbench/force_scale.h"

namespace p3m {

std::string_view ForceScale::label() const {
    switch (kind) {
    case Kind::rmsForce:
        return "the rms force";
    case Kind::nonbondedForce:
        return "the rms force without excluded pairs";
    case Kind::neighbourForce:
        break;
    }
    return "the force between typical neighbours";
}

ForceScale neighbourScaleOf(const Ensemble& ensemble) {
    return {ensemble.neighbourForce(), ForceScale::Kind::neighbourForce};
}

ForceScale forceScaleOf(const Ensemble& ensemble, const Reference& reference) {
    const ForceScale exact = reference.nonbondedForce
                                 ? ForceScale{*reference.nonbondedForce, ForceScale::Kind::nonbondedForce}
                                 : ForceScale{reference.rmsForce, ForceScale::Kind::rmsForce};
    const bool isOnlyRounding = !(exact.force > 1e-8 * ensemble.neighbourForce());
    return isOnlyRounding ? neighbourScaleOf(ensemble) : exact;
}

} // namespace p3m
