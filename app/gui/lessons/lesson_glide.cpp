#include "app/gui/lessons/lesson_glide.h"

#include "app/gui/widgets/text.h"
#include "core/reports/lesson_solution.h"

namespace p3m::gui {

LessonGlide::LessonGlide(Document& document, QObject* parent)
    : QVariantAnimation(parent), document_(document) {
    setStartValue(0.0);
    setEndValue(1.0);
    setDuration(900);
    setEasingCurve(QEasingCurve::InOutSine);
    connect(this, &QVariantAnimation::valueChanged, this, [this](const QVariant& share) {
        if (state() == Running)
            moveTo(share.toDouble());
    });
}

void LessonGlide::showSolution() {
    if (state() == Running || !document_.estimate())
        return;
    try {
        to_ = solved(document_.exploration());
    } catch (const InputError& error) {
        document_.reportProblem(toQt(error.what()));
        return;
    }
    from_ = document_.estimate();
    reached_ = document_.scenario();
    hasMoved_ = false;
    if (document_.estimateIsCurrent() && onTheWay(*from_, to_.scenario, 0.99) != reached_)
        start();
    else
        moveTo(1);
}

void LessonGlide::moveTo(double share) {
    if (document_.scenario() != reached_ || document_.exploration().lesson != to_.lesson) {
        stop();
        return;
    }
    if (const Scenario next = onTheWay(*from_, to_.scenario, share); next != reached_) {
        if (hasMoved_ && !document_.adjusting()) // a pause has closed the undo step
            document_.undo();
        reached_ = next;
        hasMoved_ = true;
        document_.adjust(undoName, [&](Scenario& scenario) { scenario = next; });
    }
    if (share >= 1)
        document_.present([this](Presentation& shown) { shown = to_.presentation; });
}

} // namespace p3m::gui
