#pragma once

#include "core/tune/setting.h"

namespace p3m {

/// All that a check decides by.
struct Findings {
    bool mustChange = false; ///< the present settings miss the target, or the engine computes them wrongly
    Setting present;
    std::optional<Setting> best = {}; ///< the fastest found that does what is asked
    bool mayMoveAlpha = false;        ///< α can be changed alone
};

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
