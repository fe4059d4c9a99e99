#pragma once

#include "app/gui/document/document.h"
#include "app/gui/widgets/card.h"

class QPushButton;

namespace p3m::gui {

class ControlStrip;

/// For Lesson::hides. Each is the object name of a widget.
inline constexpr auto hideableNames = std::to_array<std::string_view>(
    {"plot", "cost", "pipeline-step", "box-edit", "split-logarithmic", "influence-over-plain",
     "structure-signs", "structure-waves", "check-choices", "check-copy"});

/// The column that takes the sidebar's place while a lesson is open: its question, its few controls, its
/// answer on request, "Show me", any score, and the way to its neighbours.
class LessonCard : public Card {
public:
    explicit LessonCard(Document& document);

    /// Gives back what it has borrowed, and takes these controls. Hides the parts of the window that the open
    /// lesson does without, and shows again those that the last one hid.
    void setStage(const std::vector<QWidget*>& controls);
    /// Opens the built-in lesson this many places on. Outside the course, a step forward starts it.
    void step(int places);
    void toggleAnswer();

private:
    void refresh();
    void fitWindow();
    bool eventFilter(QObject* watched, QEvent* event) override;
    /// Among the built-in lessons; −1 for a teacher's own lesson.
    int position() const;

    Document& document_;
    std::optional<Lesson> shown_;
    QLabel* title_;
    QLabel* place_;
    QLabel* question_;
    QLabel* answer_;
    QPushButton* reveal_;
    QPushButton* showMe_;
    QToolButton* previous_;
    QPushButton* next_;
    ControlStrip* controls_;
    ControlStrip* progress_;
    std::vector<QWidget*> hidden_;
};

void openLesson(Document& document, const QString& name);

/// Asks a teacher for the words of a lesson. "Show me" may lead to one of the scene's pins. Empty if they
/// cancel.
std::optional<Lesson> askForLesson(QWidget& parent, const Lesson& draft, const Scenario& scene = {});

} // namespace p3m::gui
