#pragma once

#include <string>

namespace p3m {

/// Why a SnapshotEstimate has no value. All but the first and the last say why its model of the mesh does not
/// hold, where the mesh or the system is also too large to measure at once.
enum class SnapshotLimit {
    longRealSpaceTail, ///< the pairs that the cutoff drops are too many to sum
    interlacing,
    finiteDifferences,
    oddOrderSpme,
    lowOrder, ///< 1 or 2
    plainInfluence,
    crystal,
    coarseMesh,    ///< hα is above 1.6
    skewedCell,    ///< strongly so, and hα is above 0.6
    narrowCell,    ///< the error between two charges extends past half the cell
    longMeshError, ///< it extends over too many neighbours to sum
    narrowGap,     ///< a slab's images lie within the cutoff, but their pairs are not summed
};

/// A sentence for the user.
std::string describe(SnapshotLimit limit);

} // namespace p3m
