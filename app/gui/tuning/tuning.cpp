#include "app/gui/tuning/tuning.h"

namespace p3m::gui {

TuningParts createTuning(Document& /*document*/, QWidget& /*window*/) {
    return {};
}

} // namespace p3m::gui
