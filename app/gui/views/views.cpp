#include "app/gui/views/views.h"

namespace p3m::gui {

std::vector<std::unique_ptr<View>> createViews(Document& /*document*/) {
    return {};
}

} // namespace p3m::gui
