#include "app/gui/views/base/view.h"

#include "app/gui/jobs/window_words.h"
#include "app/gui/plots/plot.h"
#include "app/gui/widgets/text.h"

#include <QBoxLayout>
#include <QLabel>
#include <QProgressBar>
#include <QPushButton>

namespace p3m::gui {

View::View(Document& document, ViewInfo info)
    : document_(document), info_(std::move(info)), body_(new QVBoxLayout),
      explanation_(noteLabel(info_.explanation)), message_(plainLabel()), caveats_(noteLabel()),
      waiting_(new QWidget), progress_(new QProgressBar), jobs_(std::chrono::milliseconds(150)) {
    setObjectName(info_.id);
    setAccessibleName(info_.title);
    setAccessibleDescription(info_.explanation);

    auto* cancel = new QPushButton("Cancel");
    progress_->setTextVisible(false);
    progress_->setAccessibleName("Progress of " + info_.title);
    auto* waitingRow = new QHBoxLayout(waiting_);
    waitingRow->setContentsMargins(0, 0, 0, 0);
    waitingRow->addWidget(progress_, 1);
    waitingRow->addWidget(cancel);
    auto* rows = new QVBoxLayout(this);
    rows->setContentsMargins(12, 6, 12, 8);
    rows->addWidget(explanation_);
    rows->addLayout(body_, 1);
    rows->addWidget(message_);
    rows->addWidget(caveats_);
    rows->addWidget(waiting_);
    explanation_->hide();
    message_->hide();
    caveats_->setObjectName(info_.id + "-caveats");
    caveats_->hide();
    waiting_->hide();

    waitTimer_.setSingleShot(true);
    waitTimer_.setInterval(400);
    connect(&waitTimer_, &QTimer::timeout, this, [this] { showWaiting(true); });
    connect(&jobs_, &JobRunner::busyChanged, this, [this](bool busy) {
        if (!busy) {
            showWaiting(false);
            return;
        }
        if (showsFailure_)
            setMessage({});
        progress_->setValue(0);
        waitTimer_.start();
    });
    connect(&jobs_, &JobRunner::progressed, this,
            [this](double done) { progress_->setValue(qRound(100 * done)); });
    const auto showFailure = [this](const QString& cause) {
        setMessage(cause);
        showsFailure_ = true;
        for (Plot* plot : findChildren<Plot*>())
            plot->setStale(true);
    };
    connect(&jobs_, &JobRunner::failed, this, [=](const Failure& failure) { showFailure(failure.message); });
    const auto stop = [this, showFailure] {
        if (!jobs_.busy())
            return;
        showFailure("Cancelled. Change a setting to compute it again.");
        jobs_.cancel();
    };
    connect(cancel, &QPushButton::clicked, this, stop);
    connect(&document, &Document::cancelled, this, stop);

    refreshTimer_.setSingleShot(true);
    connect(&refreshTimer_, &QTimer::timeout, this, [this, showFailure] {
        if (!isVisible() || !document_.estimate())
            return;
        outOfDate_ = false;
        showCaveats();
        try {
            refresh();
        } catch (const InputError& error) {
            showFailure(inWindowWords(error.what()));
        }
    });
    connect(&document, &Document::estimateChanged, this, &View::invalidate);
    connect(&document, &Document::validationChanged, this, &View::invalidate);
    connect(&document, &Document::frameCountChanged, this, &View::invalidate);
    connect(&document, &Document::presentationChanged, this, &View::showExplanation);
    connect(&document, &Document::settled, this, &View::invalidate);
}

Figure View::figure() {
    for (Plot* plot : findChildren<Plot*>())
        if (plot->isVisibleTo(this))
            return plot->figure();
    return widgetFigure(info_.id, *this);
}

QString View::message() const {
    return message_->text();
}

void View::invalidate() {
    outOfDate_ = true;
    if (isVisible() && !refreshTimer_.isActive())
        refreshTimer_.start();
}

void View::setMessage(const QString& message) {
    if (std::exchange(showsFailure_, false))
        for (Plot* plot : findChildren<Plot*>())
            plot->setStale(false);
    message_->setText(message);
    message_->setVisible(!message.isEmpty());
}

void View::showEvent(QShowEvent* event) {
    QWidget::showEvent(event);
    if (outOfDate_)
        invalidate();
}

void View::resizeEvent(QResizeEvent* /*event*/) {
    showExplanation();
}

// In a low view the picture needs the room, and the tab's tooltip has the same words. A lesson has its own.
void View::showExplanation() {
    const int room = parentWidget() ? parentWidget()->height() : height();
    explanation_->setVisible(!info_.explainsItself && room >= theme().scaled(480) &&
                             !document_.exploration().lesson);
}

void View::showCaveats() {
    const EstimateReport& estimate = *document_.estimate();
    QStringList caveats;
    if (isAboutForce_ && estimate.scenario.quantity != Quantity::force)
        caveats << "This is the force's error, not the " + toQt(nameOf(estimate.scenario.quantity)) + "'s.";
    if (estimate.method.slab && !slabCaveat_.isEmpty())
        caveats << slabCaveat_;
    caveats_->setText(caveats.join(' '));
    caveats_->setVisible(!caveats.isEmpty());
}

void View::showWaiting(bool waiting) {
    waitTimer_.stop();
    waiting_->setVisible(waiting);
    for (Plot* plot : findChildren<Plot*>())
        plot->setStale(waiting || showsFailure_);
}

} // namespace p3m::gui
