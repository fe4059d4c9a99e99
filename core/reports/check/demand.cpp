#include "core/reports/check/demand.h"

#include <algorithm>

namespace p3m {

double Demand::excessIn(const JudgedStage& stage, const Assessment& found) const {
    if (stage.target)
        return found.judgedAmount() / stage.target->aim;
    return std::max({found.judgedError / boundedError(stage.present.judgedError),
                     found.stretchedError ? found.error.value / boundedError(stage.present.error.value) : 0,
                     mindsQuantity() ? found.judgedAmount() / boundedError(stage.present.judgedAmount()) : 0,
                     excessOver(shareOfLimits, found.effects)});
}

double Demand::excessOf(const Setting& setting) const {
    double excess = 0;
    for (const JudgedStage& stage : group.stages)
        excess = std::max(excess, stage.assessor->runsAsModelled(setting.method, *stage.run)
                                      ? excessIn(stage, stage.assess(setting))
                                      : unbounded);
    return excess;
}

Goal Demand::goal() const {
    const Case& prepared = group.lead().assessor->prepared();
    Goal goal{observableOf(prepared.scenario(), prepared.system()), unbounded, unbounded};
    if (!group.lead().target && !mindsQuantity())
        goal.observable = {Quantity::force};
    for (const JudgedStage& stage : group.stages) {
        const Assessment& present = stage.present;
        // Of the effects, these two follow from the force error alone.
        const Effects direct{.distortion = present.effects.distortion,
                             .forceShare = present.effects.forceShare};
        const double aim = stage.target ? stage.target->aim
                           : mindsQuantity()
                               ? present.judgedAmount()
                               : present.judgedError / std::max(1.0, excessOver(shareOfLimits, direct));
        if (aim < goal.aim)
            goal = {goal.observable, stage.target ? stage.target->target : aim, aim};
    }
    return goal;
}

} // namespace p3m
