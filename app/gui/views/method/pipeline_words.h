#pragma once

#include "core/scenario/presentation.h"
#include "core/teaching/plane_forces.h"

#include <QString>

namespace p3m::gui {

/// What the Box says about one step.
struct StepWords {
    QString sentence;
    QString equation; ///< in the notation of typeset()
    QString source;   ///< the equation's number in the paper; empty for one that is not there
};

/// One short word.
QString labelOf(PipelineStep step);
StepWords wordsOf(PipelineStep step, const PlaneSystem& system);

} // namespace p3m::gui
