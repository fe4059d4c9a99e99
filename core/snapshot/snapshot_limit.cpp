#include "core/snapshot/snapshot_limit.h"

namespace p3m {

std::string describe(SnapshotLimit limit) {
    const auto unmodelled = [](const std::string& what) {
        return "The estimate for a snapshot has no model for " + what +
               ", and this mesh or system is too large to measure at once.";
    };
    switch (limit) {
    case SnapshotLimit::longRealSpaceTail:
        return "At so small an α or so long a cutoff, the real-space error comes from too many pairs to sum "
               "at once.";
    case SnapshotLimit::interlacing:
        return unmodelled("interlacing");
    case SnapshotLimit::finiteDifferences:
        return unmodelled("finite differences");
    case SnapshotLimit::oddOrderSpme:
        return unmodelled("spme of an odd order");
    case SnapshotLimit::lowOrder:
        return unmodelled("orders 1 and 2");
    case SnapshotLimit::plainInfluence:
        return unmodelled("the plain influence function");
    case SnapshotLimit::crystal:
        return unmodelled("a crystal");
    case SnapshotLimit::coarseMesh:
        return unmodelled("so coarse a mesh at this α");
    case SnapshotLimit::skewedCell:
        return unmodelled("so skewed a cell at this α");
    case SnapshotLimit::narrowCell:
        return unmodelled("a mesh error that extends past half the cell");
    case SnapshotLimit::longMeshError:
        return unmodelled("a mesh error that extends over so many charges");
    case SnapshotLimit::narrowGap:
        return "The estimate for a snapshot has no model for a slab whose gap is below the cutoff.";
    }
    return {};
}

} // namespace p3m
