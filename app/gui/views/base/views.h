#pragma once

#include "app/gui/views/base/view.h"

namespace p3m::gui {

/// The views of the groups `method`, `why` and `snapshot`, in the order of their tabs.
std::vector<std::unique_ptr<View>> createViews(Document& document);

// Each has a file of its own.
std::unique_ptr<View> createBoxView(Document& document);
std::unique_ptr<View> createSplitView(Document& document);
std::unique_ptr<View> createAssignmentView(Document& document);
std::unique_ptr<View> createAliasingView(Document& document);
std::unique_ptr<View> createInfluenceView(Document& document);
std::unique_ptr<View> createPairErrorView(Document& document);
std::unique_ptr<View> createFormulaView(Document& document);
std::unique_ptr<View> createParticleView(Document& document);
std::unique_ptr<View> createStructureView(Document& document);
std::unique_ptr<View> createFrameView(Document& document);

} // namespace p3m::gui
