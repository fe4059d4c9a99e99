#pragma once

#include "core/teaching/plane_forces.h"
#include "core/scenario/presentation.h"

#include <QString>

namespace p3m::gui {

/// What the Pipeline says about one step.
struct StepWords {
    QString sentence;
    QString equation; ///< in the notation of typeset()
    QString source;   ///< the equation's number in the paper; empty for one that is not there
};

/// One short word.
QString labelOf(PipelineStep step);
/// `magnification` is that of the errors' arrows, as text.
StepWords wordsOf(PipelineStep step, const PlaneSystem& system, const QString& magnification);

} // namespace p3m::gui
