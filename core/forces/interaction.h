#pragma once

#include "core/system/vec3.h"

#include <optional>
#include <vector>

namespace p3m {

/// The strength of the Coulomb force, and the medium around the periodic system.
struct Interaction {
    double prefactor = 1;          ///< forces are prefactor·q·q/r²
    std::optional<double> epsilon; ///< ε′ of the dipole term; metallic without one
    bool operator==(const Interaction&) const = default;
};

struct ForcesAndEnergy {
    std::vector<Vec3> forces;
    double energy = 0;
};

} // namespace p3m
