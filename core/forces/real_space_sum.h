#pragma once

#include "core/forces/interaction.h"
#include "core/support/job.h"
#include "core/system/configuration.h"

#include <optional>
#include <span>

namespace p3m {

/// With α·r or k/2α at this value, either half of an Ewald sum has converged to 1e-13.
inline constexpr double convergedArgument = 5.5;

/// Charges closer than this are in the same place, and count as an excluded pair.
inline double coincidenceDistance(const Cell& cell) {
    return 1e-10 * cell.longestEdge();
}

struct RealSpaceRequest {
    double alpha = 0;
    bool withTail = false;            ///< also sum what the cutoff drops
    std::optional<double> reach = {}; ///< of the tail, where less than tailRadius() will do
    double tolerance =
        0; ///< the share of a pair's Coulomb force by which realSpaceSums() may err beyond rounding
};

/// For a prefactor of 1, with one force for each target.
struct RealSpaceResult {
    std::vector<Vec3> forces;     ///< from pairs closer than the cutoff
    double energy = 0;            ///< likewise: half of each pair's, and the self terms
    std::vector<Vec3> tailForces; ///< from all pairs further apart; empty unless asked for
};

/// The same without a tail, and with each target's share of the energy.
struct RealSpaceByTarget {
    std::vector<Vec3> forces;
    std::vector<double> energies;
    std::size_t coincidentCharges = 0; ///< targets in the same place as another charge, an excluded pair
};

/// Adds the forces and the energy from within the cutoff to a sum on the same targets.
void addRealSpace(const RealSpaceResult& real, ForcesAndEnergy& sum);

/// The radius out to which the tail is summed, so that it has its own first digits however small it is.
double tailRadius(double cutoff, double alpha);

/// How far the pairs of a request reach.
double searchRadius(double cutoff, const RealSpaceRequest& request);

/// The requests that one pass over the pairs serves.
struct PairBatch {
    std::vector<std::size_t> members; ///< indices of requests, by falling α
    double radius = 0;
};

/// The largest α sets the radial bins' width and the smallest their extent, so a wide range takes several
/// passes. In each, α·radius stays below `largestArgument`.
std::vector<PairBatch> pairBatches(double cutoff, std::span<const RealSpaceRequest> requests,
                                   double largestArgument);

/// The mean number of charges within the radius of one. Throws an InputError if that many for each target are
/// too many to sum.
double checkedNeighbourCount(const Configuration& configuration, std::size_t targets, double radius);

/// Eq. (2) on the targets. Plain twin: paper::realSpaceForce.
RealSpaceByTarget realSpaceSum(const Configuration& configuration, std::span<const std::size_t> targets,
                               double cutoff, double alpha, const Job& job = {});

/// The same at many α, for about twice the price of one.
std::vector<RealSpaceResult> realSpaceSums(const Configuration& configuration,
                                           std::span<const std::size_t> targets, double cutoff,
                                           std::span<const RealSpaceRequest> requests, const Job& job = {});

/// 0 to count − 1: every particle as a target.
std::vector<std::size_t> allIndices(std::size_t count);

} // namespace p3m
