#include "app/gui/views/base/views.h"

namespace p3m::gui {

std::vector<std::unique_ptr<View>> createViews(Document& document) {
    std::vector<std::unique_ptr<View>> views;
    for (const auto create :
         {createBoxView, createSplitView, createAssignmentView, createAliasingView, createInfluenceView,
          createPairErrorView, createFormulaView, createParticleView, createStructureView, createFrameView})
        views.push_back(create(document));
    return views;
}

} // namespace p3m::gui
