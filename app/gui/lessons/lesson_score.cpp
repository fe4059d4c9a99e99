#include "app/gui/lessons/lesson_score.h"

#include "app/gui/lessons/lesson_glide.h"
#include "app/gui/widgets/text.h"
#include "app/gui/widgets/theme.h"

namespace p3m::gui {

LessonScore::LessonScore(Document& document) : document_(document) {
    setObjectName("lesson-score");
    setTextFormat(Qt::PlainText);
    setWordWrap(true);
    setMinimumWidth(1);
    connect(&document, &Document::estimateChanged, this, &LessonScore::refresh);
    connect(&document, &Document::presentationChanged, this, &LessonScore::refresh);
    connect(&jobs_, &JobRunner::failed, this, [this](const Failure& failure) { setText(failure.message); });
    whenThemed(this, [this] {
        setFont(theme().font(1, true));
        refresh();
    });
}

void LessonScore::refresh() {
    const auto& lesson = document_.exploration().lesson;
    const auto estimate = document_.estimate();
    if (!lesson || !lesson->scored || !estimate) {
        hide();
        jobs_.cancel();
        challenge_.reset();
        return;
    }
    if (parentWidget()) // or it would open as a window
        show();
    if (const Stamp<Scenario> wanted = document_.stamp(challengeOf(estimate->scenario));
        challenge_ != wanted) {
        challenge_ = wanted;
        cheapest_.reset();
        best_.reset();
        setText("Finding the least cost…");
        jobs_.request(
            [bench = document_.workbench(), wanted](const Job& job) {
                return tuneScenario(*bench, wanted.inputs, TuningBasis::estimated, job).tuning.best;
            },
            [this](const Setting& cheapest) {
                cheapest_ = cheapest;
                showScore();
            });
    }
    showScore();
}

void LessonScore::showScore() {
    if (!cheapest_)
        return;
    const Score score(*document_.estimate(), *cheapest_);
    if (score.meetsTarget && document_.estimateIsCurrent() &&
        document_.history().undoName() != LessonGlide::undoName)
        best_ = std::min(best_.value_or(score.overLeast), score.overLeast);
    const auto times = [](double factor) {
        return factor < 10 ? QString::number(factor, 'f', 2) : numberText(factor);
    };
    QString words = QString(score.stars(), u'★') + QString(Score::mostStars - score.stars(), u'☆') + "  ";
    words += score.meetsTarget ? "Target met" : "Target missed";
    words += ", at " + times(score.overLeast) + " × the cost of the cheapest way to it.";
    if (best_)
        words += " Your best: " + times(*best_) + " ×.";
    setText(words);
    QPalette colours;
    colours.setColor(QPalette::WindowText, score.meetsTarget ? theme().good() : theme().caution());
    setPalette(colours);
}

} // namespace p3m::gui
