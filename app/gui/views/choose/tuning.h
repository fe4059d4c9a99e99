#pragma once

#include "app/gui/views/base/view.h"
#include "core/reports/tuning_report.h"

class QAction;

namespace p3m::gui {

/// What tuning adds to the window.
struct TuningParts {
    /// The group `choosing`, in the order of their tabs.
    std::vector<std::unique_ptr<View>> views;
    std::unique_ptr<QWidget> button; ///< Tune, which sits beside Validate
    std::function<void(TuningBasis)> tune;
    /// The Tune menu. An action may carry a submenu.
    QList<QAction*> actions;
};

/// Whatever the parts share, and the actions, should be children of `window`, which dies before the document.
TuningParts createTuning(Document& document, QWidget& window, const std::function<void()>& chooseFile);

} // namespace p3m::gui
