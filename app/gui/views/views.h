#pragma once

#include "app/gui/widgets/view.h"

namespace p3m::gui {

/// The views of the groups `why` and `snapshot`, in the order of their tabs.
std::vector<std::unique_ptr<View>> createViews(Document& document);

} // namespace p3m::gui
