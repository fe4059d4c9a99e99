#pragma once

#include "core/reports/check/stages.h"

namespace p3m {

/// What new settings must deliver in every stage of a group. With a target, that alone. Otherwise they must
/// be no less accurate than the present ones, and keep each effect within a share of its fine limit.
struct Demand {
    const StageGroup& group;
    double shareOfLimits = 1;

    /// By what factor the error is too large in this stage. At most 1 will do.
    double excessIn(const JudgedStage& stage, const Assessment& found) const;

    /// The worst of all stages, for one mesh and α. It is not finite if the engine would run them otherwise.
    double excessOf(const Setting& setting) const;

    /// What a search can aim at. The rest of the demand is left to confirming its winner.
    Goal goal() const;

private:
    bool mindsQuantity() const { return shareOfLimits == 1 && group.lead().present.setting.quantity; }
};

} // namespace p3m
