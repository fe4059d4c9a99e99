#pragma once

#include "core/reports/estimate_report.h"
#include "core/snapshot/system_estimate.h"
#include "core/tune/search/error_parts.h"

namespace p3m {

/// Advice and tuning rest on the snapshot's estimate, and not on that for random charges: the system
/// hasStructure(), and is no lattice, whose errors cancel only until it melts.
bool followsSnapshot(Workbench& workbench, const SystemSettings& system, const Job& job = {});

SystemEstimate systemEstimateOf(Workbench& workbench, const SystemSettings& system,
                                const std::optional<Slab>& slab, const Job& job = {});

/// For tuning, mapErrors() and costFrontOf(). It is empty unless the system followsSnapshot().
ErrorHints snapshotHintsOf(Workbench& workbench, const SystemSettings& system,
                           const std::optional<Slab>& slab, const Job& job = {});

/// What EstimateReport::snapshot takes. For a large system it can take a second, so give it a job of its own.
/// Of several frames or seeds it takes the first. Charges that cannot be placed give no values, and the
/// reason.
SnapshotCurve estimateSnapshot(Workbench& workbench, const EstimateReport& estimate, const Job& job = {});

} // namespace p3m
