#pragma once

#include "app/gui/document/document.h"

#include <QVariantAnimation>

namespace p3m::gui {

/// "Show me": moves the sliders to the open lesson's solution, as one undo step. Any other edit stops it.
class LessonGlide : public QVariantAnimation {
public:
    LessonGlide(Document& document, QObject* parent);

    void showSolution();

    static constexpr const char* undoName = "Show me";

private:
    void moveTo(double share);

    Document& document_;
    std::shared_ptr<const EstimateReport> from_;
    Exploration to_;
    Scenario reached_;
    bool hasMoved_ = false;
};

} // namespace p3m::gui
