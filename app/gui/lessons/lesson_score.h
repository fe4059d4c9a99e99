#pragma once

#include "app/gui/document/document.h"
#include "core/reports/lesson_solution.h"

#include <QLabel>

namespace p3m::gui {

/// One line for a lesson that is a challenge: how the settings compare with the cheapest that meet the
/// target, and the student's best so far. It hides itself in any other lesson.
class LessonScore : public QLabel {
public:
    explicit LessonScore(Document& document);

private:
    void refresh();
    void showScore();

    Document& document_;
    std::optional<Stamp<Scenario>> challenge_;
    std::optional<Setting> cheapest_;
    std::optional<double> best_; ///< the student's lowest Score::overLeast
    JobRunner jobs_;
};

} // namespace p3m::gui
