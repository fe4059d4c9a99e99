#pragma once

#include "core/snapshot/system_estimate.h"
#include "core/tune/search/judged_search.h"

namespace p3m {

/// The estimate's factors, which are rough for some schemes.
ErrorHints hintsOf(const SystemEstimate& estimate);

/// Judges by SystemEstimate::at(), or by the factors where that has no value. It fills in
/// Setting::snapshotTotal.
ErrorJudge snapshotJudgeOf(const SystemEstimate& estimate, CostModel costs);

} // namespace p3m
