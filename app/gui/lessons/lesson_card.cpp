#include "app/gui/lessons/lesson_card.h"

#include "app/gui/document/measurer.h"
#include "app/gui/widgets/text.h"
#include "app/gui/widgets/theme.h"
#include "app/gui/lessons/lesson_glide.h"
#include "app/gui/lessons/lesson_score.h"
#include "app/gui/lessons/lessons.h"

#include <QBoxLayout>
#include <QLabel>
#include <QPushButton>
#include <QToolButton>

namespace p3m::gui {

LessonCard::LessonCard(Document& document)
    : Card([] { return theme().accent(); }), document_(document), title_(headingLabel()), place_(noteLabel()),
      question_(plainLabel()), answer_(plainLabel()), reveal_(new QPushButton),
      showMe_(new QPushButton("Show me")),
      previous_(flatButton("lesson-previous", "‹", "The lesson before this one (Alt+Left).")),
      next_(flatButton("lesson-next", "Next ›", "The next lesson (Alt+Right).")) {
    setObjectName("lesson");
    title_->setObjectName("lesson-title");
    question_->setObjectName("lesson-question");
    answer_->setObjectName("lesson-answer");
    describeControl(*reveal_, "lesson-reveal", "Show the answer",
                    "Try the highlighted control first (Ctrl+R).");
    reveal_->setCheckable(true);
    reveal_->setText("Answer");
    describeControl(*showMe_, "lesson-show-me", "Show me",
                    "Moves the controls to the answer. Undo takes it back.");
    previous_->setAccessibleName("Previous");
    auto* glide = new LessonGlide(document, this);
    place_->setWordWrap(false);
    QToolButton* close = closeButton("lesson-close", "Close the lesson and keep its settings");

    auto* rows = new QVBoxLayout(this);
    auto* top = new QHBoxLayout;
    rows->setContentsMargins(16, 6, 8, 9);
    rows->setSpacing(4);
    rows->addLayout(top);
    top->addWidget(title_, 1);
    for (QWidget* control :
         std::initializer_list<QWidget*>{showMe_, reveal_, previous_, place_, next_, close})
        top->addWidget(control);
    for (QLabel* words : {title_, question_, answer_}) {
        words->setMinimumWidth(1);
        words->setTextInteractionFlags(Qt::TextSelectableByMouse);
    }
    rows->addWidget(question_);
    rows->addWidget(answer_);
    rows->addWidget(new LessonScore(document));

    showAnswer();
    hide();
    connect(reveal_, &QPushButton::toggled, this, &LessonCard::showAnswer);
    connect(&theme(), &Theme::changed, this, &LessonCard::showAnswer);
    connect(showMe_, &QPushButton::clicked, this, [this, glide] {
        reveal_->setChecked(!answer_->text().isEmpty());
        glide->showSolution();
    });
    connect(&document, &Document::opened, this, [this] {
        // Without pins, the points are all that there is to compare with, so they follow the controls.
        if (shown_ && document_.presentation().measure && document_.scenario().pins.empty())
            document_.measurer().setFollowing(true);
    });
    connect(previous_, &QToolButton::clicked, this, [this] { step(-1); });
    connect(next_, &QToolButton::clicked, this, [this] { step(1); });
    connect(close, &QToolButton::clicked, this, [this] { document_.setLesson({}); });
    connect(&document, &Document::presentationChanged, this, &LessonCard::refresh);
}

// In a low window the answer takes the question's place, since the plot needs the room.
void LessonCard::showAnswer() {
    const bool shown = reveal_->isChecked();
    answer_->setVisible(shown);
    question_->setVisible(!shown || window()->height() >= theme().scaled(760));
    question_->setForegroundRole(shown ? QPalette::PlaceholderText : QPalette::WindowText);
}

int LessonCard::position() const {
    const auto& lessons = builtInLessons();
    const auto found =
        std::ranges::find(lessons, shown_ ? toQt(shown_->title) : QString(), &BuiltInLesson::title);
    return found == lessons.end() ? -1 : static_cast<int>(found - lessons.begin());
}

void LessonCard::step(int places) {
    if (const int wanted = position() + places; wanted >= 0 && wanted < std::ssize(builtInLessons()))
        openLesson(document_, builtInLessons()[static_cast<std::size_t>(wanted)].name);
}

void LessonCard::toggleAnswer() {
    if (reveal_->isVisible())
        reveal_->toggle();
}

void LessonCard::refresh() {
    if (shown_ == document_.exploration().lesson)
        return;
    shown_ = document_.exploration().lesson;
    const Lesson lesson = shown_.value_or(Lesson{});
    title_->setText(toQt(lesson.title));
    question_->setText(toQt(lesson.question));
    answer_->setText(toQt(lesson.answer));
    reveal_->setChecked(false);
    reveal_->setVisible(!lesson.answer.empty());
    showMe_->setVisible(!lesson.solution.empty());
    const int place = position();
    place_->setText(QString("%1 of %2").arg(place + 1).arg(builtInLessons().size()));
    for (QWidget* control : std::initializer_list<QWidget*>{previous_, place_, next_})
        control->setVisible(place >= 0);
    previous_->setEnabled(place > 0);
    next_->setEnabled(place + 1 < std::ssize(builtInLessons()));
    setVisible(shown_.has_value());
}

void openLesson(Document& document, const QString& name) {
    document.open("opening a lesson", [name] { return loadLesson(name); });
}

} // namespace p3m::gui
