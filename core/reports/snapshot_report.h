#pragma once

#include "core/reports/estimate_report.h"
#include "core/tune/search/error_parts.h"

namespace p3m {

/// For tuning, mapErrors() and costFrontOf(). They are empty unless the case follows its snapshot.
ErrorHints snapshotHintsOf(const Case& prepared, const std::optional<Slab>& slab, const Job& job = {});

/// What EstimateReport::snapshot takes. For a large system it can take a second, so give it a job of its own.
/// Of several frames or seeds it takes the first. Charges that cannot be placed give no values, and the
/// reason.
SnapshotCurve estimateSnapshot(const Case& prepared, const EstimateReport& estimate, const Job& job = {});

} // namespace p3m
