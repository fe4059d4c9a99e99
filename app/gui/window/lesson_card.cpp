#include "app/gui/window/lesson_card.h"

#include "app/gui/document/names.h"
#include "app/gui/widgets/text.h"
#include "app/gui/widgets/theme.h"
#include "app/gui/window/lessons.h"

#include <QComboBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QToolButton>

namespace p3m::gui {

LessonCard::LessonCard(Document& document)
    : Card([] { return theme().accent(); }), document_(document), title_(headingLabel()), place_(noteLabel()),
      question_(plainLabel()), answer_(plainLabel()), reveal_(new QPushButton),
      previous_(flatButton("lesson-previous", "‹ Previous", "The lesson before this one (Alt+Left).")),
      next_(flatButton("lesson-next", "Next ›", "The next lesson (Alt+Right).")) {
    setObjectName("lesson");
    title_->setObjectName("lesson-title");
    question_->setObjectName("lesson-question");
    answer_->setObjectName("lesson-answer");
    describeControl(*reveal_, "lesson-reveal", "Show the answer",
                    "Try the highlighted control first (Ctrl+R).");
    reveal_->setCheckable(true);
    place_->setWordWrap(false);
    QToolButton* close = closeButton("lesson-close", "Close the lesson and keep its settings");

    auto* rows = new QVBoxLayout(this);
    auto* top = new QHBoxLayout;
    rows->setContentsMargins(16, 6, 8, 9);
    rows->setSpacing(4);
    rows->addLayout(top);
    top->addWidget(title_, 1);
    for (QWidget* control : std::initializer_list<QWidget*>{reveal_, previous_, place_, next_, close})
        top->addWidget(control);
    for (QLabel* words : {title_, question_, answer_}) {
        words->setMinimumWidth(1);
        words->setTextInteractionFlags(Qt::TextSelectableByMouse);
    }
    rows->addWidget(question_);
    rows->addWidget(answer_);

    const auto showAnswer = [this](bool shown) {
        answer_->setVisible(shown);
        question_->setVisible(!shown || window()->height() >= theme().scaled(700)); // the plot needs the room

        question_->setForegroundRole(shown ? QPalette::PlaceholderText : QPalette::WindowText);
        reveal_->setText(shown ? "Hide the answer" : "Show the answer");
    };
    showAnswer(false);
    hide();
    connect(reveal_, &QPushButton::toggled, this, showAnswer);
    connect(previous_, &QToolButton::clicked, this, [this] { step(-1); });
    connect(next_, &QToolButton::clicked, this, [this] { step(1); });
    connect(close, &QToolButton::clicked, this, [this] { document_.setLesson({}); });
    connect(&document, &Document::presentationChanged, this, &LessonCard::refresh);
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

std::optional<Lesson> askForLesson(QWidget& parent, const Lesson& draft) {
    QDialog dialog(&parent);
    dialog.setWindowTitle("Save as a lesson");
    auto* title = new QLineEdit(toQt(draft.title));
    auto* question = new QPlainTextEdit(toQt(draft.question));
    auto* answer = new QPlainTextEdit(toQt(draft.answer));
    auto* control = new QComboBox;
    question->setTabChangesFocus(true);
    answer->setTabChangesFocus(true);
    control->addItem("none", QString());
    for (const std::string_view name : controlNames)
        control->addItem(toQt(name), toQt(name));
    if (control->findData(toQt(draft.control)) < 0)
        control->addItem(toQt(draft.control), toQt(draft.control));
    control->setCurrentIndex(control->findData(toQt(draft.control)));
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Save | QDialogButtonBox::Cancel);
    auto* form = new QFormLayout(&dialog);
    form->addRow(
        noteLabel("The lesson opens on the present scene: its settings, pins, curves, zoom and view."));
    form->addRow("&Title", title);
    form->addRow("&Question", question);
    form->addRow("&Answer", answer);
    form->addRow("&Highlight", control);
    form->addRow(buttons);
    QObject::connect(buttons, &QDialogButtonBox::accepted, &dialog, &QDialog::accept);
    QObject::connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
    const auto requireWords = [=] {
        buttons->button(QDialogButtonBox::Save)
            ->setEnabled(!title->text().trimmed().isEmpty() && !question->toPlainText().trimmed().isEmpty());
    };
    QObject::connect(title, &QLineEdit::textChanged, &dialog, requireWords);
    QObject::connect(question, &QPlainTextEdit::textChanged, &dialog, requireWords);
    requireWords();
    dialog.resize(theme().scaled(620), theme().scaled(400));
    if (dialog.exec() != QDialog::Accepted)
        return {};
    return Lesson{title->text().trimmed().toStdString(), question->toPlainText().trimmed().toStdString(),
                  answer->toPlainText().trimmed().toStdString(),
                  control->currentData().toString().toStdString()};
}

} // namespace p3m::gui
