#pragma once

#include "core/teaching/plane_forces.h"

namespace p3m {

/// Values on a lattice in the plane: the one at (first, second) lies at origin + first·steps[0] +
/// second·steps[1].
template <class Value>
struct PlaneMap {
    Vec3 origin;
    std::array<Vec3, 2> steps;
    std::array<int, 2> counts{};
    std::vector<Value> values; ///< `second` runs fastest

    Vec3 placeOf(int first, int second) const { return origin + first * steps[0] + second * steps[1]; }
    const Value& at(int first, int second) const {
        return values[static_cast<std::size_t>(first) * counts[1] + second];
    }
};

/// What the mesh holds between the steps of P3M; with interlacing, the first of the two meshes.
/// All charges have the same shares along c, so the maps lose nothing: reading `field` back with the shares
/// along a and b gives the mesh's force.
struct MeshStages {
    PlaneMap<double> charge;    ///< h³ times Eq. (5), summed along c
    PlaneMap<double> spectrum;  ///< the modulus of its transform, by wave vector, with k = 0 in the middle
    PlaneMap<double> weighted;  ///< the same times G
    PlaneMap<double> potential; ///< interpolated along c to the plane
    PlaneMap<Vec3> field;       ///< Eq. (7), likewise; empty for a scheme that differentiates analytically
};

MeshStages meshStages(const PlaneSystem& system, const Job& job = {});

/// The size of the two errors in the force on a unit test charge, which feels the charges but not itself.
struct ErrorMaps {
    PlaneMap<double> real;
    PlaneMap<double> mesh;
};

/// With this many samples along the longer of a and b.
ErrorMaps errorMaps(const PlaneSystem& system, int samples, const Job& job = {});

} // namespace p3m
