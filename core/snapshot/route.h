#pragma once

#include "core/mesh/method.h"
#include "core/snapshot/snapshot_limit.h"
#include "core/snapshot/surroundings.h"

#include <optional>

namespace p3m::snapshot {

/// Decides between modelling the mesh and measuring it, from the snapshot and the setting alone.
class RouteRules {
public:
    RouteRules(const Surroundings& surroundings, const Job& job);

    /// Why the model does not hold, if it does not.
    std::optional<SnapshotLimit> modelLimit(const Method& method, double alpha) const;
    /// Measuring a curve takes no longer than modelling it.
    bool measuringIsQuick(const Method& method) const;
    /// Measuring a curve takes about a second at most.
    bool measuringIsAffordable(const Method& method) const;

private:
    Ensemble ensemble_;
    double largestRadius_;
    bool isCrystal_;
};

} // namespace p3m::snapshot
