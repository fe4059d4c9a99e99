#pragma once

#include "app/gui/document/document.h"
#include "app/gui/widgets/card.h"

class QPushButton;

namespace p3m::gui {

/// The open lesson: its question, its answer on request, "Show me", any score, and the way to its neighbours
/// in the course.
class LessonCard : public Card {
public:
    explicit LessonCard(Document& document);

    /// Opens the built-in lesson this many places on. Outside the course, a step forward starts it.
    void step(int places);
    void toggleAnswer();

private:
    void refresh();
    void showAnswer();
    /// In the course; −1 for a teacher's own lesson.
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
    QToolButton* next_;
};

void openLesson(Document& document, const QString& name);

/// Asks a teacher for the words of a lesson. "Show me" may lead to one of the scene's pins. Empty if they
/// cancel.
std::optional<Lesson> askForLesson(QWidget& parent, const Lesson& draft, const Scenario& scene = {});

} // namespace p3m::gui
