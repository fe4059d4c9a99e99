#pragma once

#include "core/effects/grade.h"
#include "core/tune/setting.h"

namespace p3m {

/// All that a check decides by, for the stages that one edit serves.
struct Findings {
    Grade grade = Grade::fine;            ///< the worst
    std::optional<bool> meetsTarget = {}; ///< in every stage; empty without a target
    bool needsOtherMethod = false;        ///< the engine computes this one wrongly, or it has no mesh
    bool mayPin = true;                   ///< see StageGroup
    bool mayMoveAlpha = false;            ///< α can be changed alone
    Setting present = {};
    std::optional<Setting> best = {}; ///< the fastest found that does what is asked
};

/// A user's target steers the advice. Without one, the grade does.
bool mustChange(const Findings& findings);

enum class Decision {
    keep,
    tryAlpha, ///< keep the mesh, and see whether another α is clearly better
    speedUp,  ///< propose the best, since it is clearly faster
    mend,     ///< propose the best, whatever it costs
    noRemedy, ///< the settings must change, and nothing allowed will do
};

Decision decide(const Findings& findings);

/// The modelled seconds of a step below which a setting is clearly faster than one of this cost.
double clearlyFasterThan(const Cost& present);

} // namespace p3m
