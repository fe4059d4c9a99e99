#pragma once

#include "core/estimate/ensemble.h"
#include "core/mesh/method.h"
#include "core/support/job.h"
#include "core/system/configuration.h"
#include "core/teaching/plane_charge.h"

namespace p3m {

/// A few charges in one plane of a real, three-dimensional cell, and the P3M that acts on them.
/// The cell is turned so that the plane is z = 0, and its corner is the origin.
struct PlaneSystem {
    /// The cell of a large system is cut down, with about the same mesh spacing. Its size never depends on
    /// the mesh, so that the exact forces do not either. A slab's padded cell is taken as periodic.
    static PlaneSystem of(const Ensemble& ensemble, const Method& method, double alpha,
                          const std::vector<PlaneCharge>& charges);

    Cell cell;
    Method method;
    double alpha = 0;
    double prefactor = 1;
    std::vector<PlaneCharge> charges;
    bool cutDown = false;
    bool operator==(const PlaneSystem&) const = default;

    Vec3 positionOf(const PlaneCharge& charge) const { return cell.displacement({charge.a, charge.b, 0}); }
    Configuration configuration() const;
    double netCharge() const;
    /// False for a mesh that is too large to follow a drag. Its force and its error are then NaN.
    bool runsMesh() const { return pointCount(method.mesh) <= pointCount({128, 128, 128}); }
    /// How many spacings the mesh lies from the corner, on every axis. Interlacing adds layer 1.
    double meshShift(int layer = 0) const;
    /// A yardstick that no charge's place enters: the force across a quarter of the plane's width.
    double typicalForce() const;
    /// The exact forces are not exact enough to show a smaller error.
    double leastResolvedForce() const { return 1e-11 * typicalForce(); }
};

/// The force on one charge, part by part.
struct PlaneForce {
    Vec3 exact;
    Vec3 pairs;     ///< from within the cutoff
    Vec3 mesh;      ///< as read back from it
    Vec3 realError; ///< minus what the cutoff drops
    Vec3 meshError; ///< the mesh's force, less the converged sum over waves
};

/// One for each charge. Pairs and mesh add up to p3mSum(), and the errors to its difference from ewaldSum().
std::vector<PlaneForce> planeForces(const PlaneSystem& system, const Job& job = {});

/// exp(−α²r²): the density of the cloud that screens a charge, over that at its centre.
inline double screeningDensity(double distance, double alpha) {
    return std::exp(-squared(alpha * distance));
}

/// A column of mesh points along c, and the share of a charge that it gets.
struct TouchedPoint {
    Vec3 position; ///< in the plane, and not wrapped into the cell
    double share = 0;
};

std::vector<TouchedPoint> touchedPoints(const PlaneSystem& system, const PlaneCharge& charge, int layer = 0);

} // namespace p3m
