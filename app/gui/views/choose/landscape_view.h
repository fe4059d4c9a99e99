#pragma once

#include "app/gui/views/base/view.h"

namespace p3m::gui {

/// All the settings that there are to choose from: as a map of mesh and order, or as error against time.
std::unique_ptr<View> createLandscapeView(Document& document);

} // namespace p3m::gui
