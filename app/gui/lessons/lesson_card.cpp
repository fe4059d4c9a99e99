#include "app/gui/lessons/lesson_card.h"

#include "app/gui/controls/control_strip.h"
#include "app/gui/document/measurer.h"
#include "app/gui/lessons/lesson_glide.h"
#include "app/gui/lessons/lesson_score.h"
#include "app/gui/lessons/lessons.h"
#include "app/gui/widgets/text.h"
#include "app/gui/widgets/theme.h"

#include <QBoxLayout>
#include <QEvent>
#include <QLabel>
#include <QPushButton>
#include <QScrollArea>
#include <QToolButton>

namespace p3m::gui {

LessonCard::LessonCard(Document& document)
    : Card([] { return theme().accent(); }), document_(document), title_(headingLabel()), place_(noteLabel()),
      question_(plainLabel()), answer_(plainLabel()), reveal_(new QPushButton),
      showMe_(new QPushButton("Show me")),
      previous_(flatButton("lesson-previous", "‹ Back", "The lesson before this one (Alt+Left).")),
      next_(pushButton("lesson-next", "Next ›", "The next lesson (Alt+Right).", true)),
      controls_(new ControlStrip(Qt::Vertical)), progress_(new ControlStrip(Qt::Vertical)) {
    setObjectName("lesson");
    title_->setObjectName("lesson-title");
    question_->setObjectName("lesson-question");
    answer_->setObjectName("lesson-answer");
    describeControl(*reveal_, "lesson-reveal", "Show the answer", "Try it yourself first (Ctrl+R).");
    reveal_->setCheckable(true);
    reveal_->setText("Answer");
    describeControl(*showMe_, "lesson-show-me", "Show me",
                    "Moves the controls to the answer. Undo takes it back.");
    previous_->setAccessibleName("Previous");
    auto* glide = new LessonGlide(document, this);
    place_->setObjectName("lesson-place");
    place_->setWordWrap(false);
    QToolButton* close =
        closeButton("lesson-close", "Leave the lesson, and go on from its settings with all controls");

    auto* page = new QWidget;
    auto* column = new QVBoxLayout(page);
    auto* buttons = new QHBoxLayout;
    column->setContentsMargins(0, 0, 6, 0);
    column->setSpacing(10);
    for (QLabel* words : {title_, question_, answer_}) {
        words->setMinimumWidth(1);
        words->setTextInteractionFlags(Qt::TextSelectableByMouse);
    }
    for (QWidget* part : std::initializer_list<QWidget*>{title_, question_, controls_})
        column->addWidget(part);
    column->addLayout(buttons);
    buttons->addWidget(showMe_, 1);
    buttons->addWidget(reveal_, 1);
    column->addWidget(new LessonScore(document));
    column->addWidget(answer_);
    column->addStretch();
    auto* scroller = new QScrollArea;
    scroller->setWidget(page);
    scroller->setWidgetResizable(true);
    scroller->setFrameShape(QFrame::NoFrame);
    scroller->setFocusPolicy(Qt::NoFocus);
    scroller->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    scroller->viewport()->setAutoFillBackground(false);
    page->setAutoFillBackground(false);

    auto* rows = new QVBoxLayout(this);
    auto* top = new QHBoxLayout;
    auto* foot = new QHBoxLayout;
    rows->setContentsMargins(16, 6, 8, 10);
    rows->setSpacing(4);
    rows->addLayout(top);
    top->addWidget(place_);
    top->addStretch();
    top->addWidget(close);
    rows->addWidget(scroller, 1);
    rows->addWidget(progress_);
    rows->addLayout(foot);
    foot->setContentsMargins(0, 0, 6, 0);
    foot->addWidget(previous_);
    foot->addStretch();
    foot->addWidget(next_);

    answer_->hide();
    hide();
    connect(reveal_, &QPushButton::toggled, answer_, &QWidget::setVisible);
    connect(&theme(), &Theme::changed, this, &LessonCard::fitWindow);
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
    connect(next_, &QPushButton::clicked, this, [this] { step(1); });
    connect(close, &QToolButton::clicked, this, [this] { document_.setLesson({}); });
    connect(&document, &Document::presentationChanged, this, &LessonCard::refresh);
}

void LessonCard::setStage(const std::vector<QWidget*>& controls) {
    const auto& lesson = document_.exploration().lesson;
    const auto named = [this](std::string_view name) { return window()->findChild<QWidget*>(toQt(name)); };
    controls_->borrow(controls);
    progress_->borrow(lesson ? std::vector{named("progress")} : std::vector<QWidget*>());
    std::vector<QWidget*> hidden;
    for (const std::string_view name : hideableNames) {
        const bool isAllThereIs = name == "plot" && document_.presentation().view.empty();
        if (lesson && std::ranges::count(lesson->hides, name) > 0 && !isAllThereIs)
            if (QWidget* part = named(name))
                hidden.push_back(part);
    }
    for (QWidget* part : std::exchange(hidden_, hidden))
        if (std::ranges::count(hidden, part) == 0)
            part->show();
    for (QWidget* part : hidden)
        part->hide();
    window()->installEventFilter(this);
    fitWindow();
}

// The words grow with the window.
void LessonCard::fitWindow() {
    const int wide = std::max(theme().scaled(292), std::min(window()->width() / 4, theme().scaled(460)));
    const bool isHigh = window()->height() >= theme().scaled(720);
    const double size = !isHigh ? 1 : wide >= theme().scaled(440) ? 1.25 : 1.05;
    setFixedWidth(wide);
    title_->setFont(theme().font(1.25 * size, true));
    question_->setFont(theme().font(size));
    answer_->setFont(theme().font(size));
}

bool LessonCard::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::Resize)
        fitWindow();
    return false;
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
    const auto& lessons = builtInLessons();
    const auto figures = std::ranges::count_if(lessons, &BuiltInLesson::isFigure);
    const auto course = std::ssize(lessons) - figures;
    place_->setText(place < 0 ? QString("Lesson")
                    : place < course
                        ? QString("Lesson %1 of %2").arg(place + 1).arg(course)
                        : QString("The paper's figure %1 of %2").arg(place + 1 - course).arg(figures));
    next_->setText(place + 1 == course ? "The paper's figures ›" : "Next ›");
    previous_->setVisible(place > 0);
    next_->setVisible(place >= 0 && place + 1 < std::ssize(lessons));
    setVisible(shown_.has_value());
}

void openLesson(Document& document, const QString& name) {
    document.open("opening a lesson", [name] { return loadLesson(name); });
}

} // namespace p3m::gui
