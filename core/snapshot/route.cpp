#include "core/snapshot/route.h"

#include "core/mesh/mesh_rules.h"
#include "core/snapshot/mesh_model.h"
#include "core/snapshot/neighbour_alignment.h"

namespace p3m::snapshot {
namespace {

constexpr double alignmentOfCrystals = 2;
constexpr double coarsestWhenSkewed = 0.6;

/// True for the cells of a truncated octahedron and of a rhombic dodecahedron.
bool isStronglySkewed(const Cell& cell) {
    for (std::size_t axis = 0; axis < 3; ++axis)
        if (cell.width(axis) < 0.9 * cell.edge(axis))
            return true;
    return false;
}

double pointsOfAllLayers(const Method& method) {
    return (method.interlaced ? 2 : 1) * pointCount(method.mesh);
}

} // namespace

RouteRules::RouteRules(const Surroundings& surroundings, const Job& job)
    : ensemble_(surroundings.ensemble()), largestRadius_(surroundings.largestRadius()),
      isCrystal_(neighbourAlignment(surroundings, job) > alignmentOfCrystals) {}

std::optional<SnapshotLimit> RouteRules::modelLimit(const Method& method, double alpha) const {
    const MeshRules rules(method);
    if (rules.interlaced)
        return SnapshotLimit::interlacing;
    if (rules.differentiation == Differentiation::centralDifference)
        return SnapshotLimit::finiteDifferences;
    if (rules.hasPoleAtNyquist())
        return SnapshotLimit::oddOrderSpme;
    if (rules.order < 3)
        return SnapshotLimit::lowOrder;
    if (rules.influence == InfluenceFormula::plain)
        return SnapshotLimit::plainInfluence;
    if (isCrystal_)
        return SnapshotLimit::crystal;

    const ModelSetting setting(ensemble_.cell, method, alpha);
    const double coarseness = alpha * setting.largestSpacing();
    if (coarseness > coarsestModelled)
        return SnapshotLimit::coarseMesh;
    if (coarseness > coarsestWhenSkewed && isStronglySkewed(ensemble_.cell))
        return SnapshotLimit::skewedCell;
    if (setting.radius() > ensemble_.cell.narrowestWidth() / 2)
        return SnapshotLimit::narrowCell;
    if (setting.radius() > largestRadius_)
        return SnapshotLimit::longMeshError;
    return std::nullopt;
}

bool RouteRules::measuringIsQuick(const Method& method) const {
    return pointsOfAllLayers(method) <= pointCount({48, 48, 48}) && ensemble_.charges.charged <= 30'000;
}

bool RouteRules::measuringIsAffordable(const Method& method) const {
    return pointsOfAllLayers(method) <= pointCount({128, 128, 128}) && ensemble_.charges.charged <= 300'000;
}

} // namespace p3m::snapshot
