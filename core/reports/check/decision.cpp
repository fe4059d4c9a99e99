#include "core/reports/check/decision.h"

#include <algorithm>

namespace p3m {
namespace {

constexpr double modelsMeshError = 0.15;  ///< the cost model ranks meshes to about this share of their time
constexpr double leastShareOfStep = 0.03; ///< a smaller saving is not worth an edit

bool isClearlyFaster(const Setting& setting, const Setting& present) {
    if (setting.timedSeconds && present.timedSeconds)
        return *setting.timedSeconds < (1 - leastShareOfStep) * *present.timedSeconds;
    return setting.cost.total() < clearlyFasterThan(present.cost);
}

} // namespace

double clearlyFasterThan(const Cost& present) {
    return present.total() - std::max(modelsMeshError * present.mesh(), leastShareOfStep * present.total());
}

bool mustChange(const Findings& findings) {
    return findings.needsOtherMethod || !findings.meetsTarget.value_or(findings.grade == Grade::fine);
}

Decision decide(const Findings& findings) {
    if (mustChange(findings))
        return findings.best ? Decision::mend : Decision::noRemedy;
    if (!findings.mayPin)
        return Decision::keep;
    if (findings.best && isClearlyFaster(*findings.best, findings.present))
        return Decision::speedUp;
    return findings.mayMoveAlpha ? Decision::tryAlpha : Decision::keep;
}

} // namespace p3m
