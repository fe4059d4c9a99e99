#include "app/gui/document/document.h"

#include "app/gui/document/measurer.h"
#include "app/gui/document/pin_board.h"
#include "app/gui/document/snapshot_estimator.h"
#include "app/gui/jobs/window_words.h"
#include "core/reports/export_report.h"

#include <QGuiApplication>

namespace p3m::gui {

Document::Document(QObject* parent)
    : QObject(parent), workbench_(std::make_shared<Workbench>()), estimating_(std::chrono::milliseconds(100)),
      snapshot_(std::make_unique<SnapshotEstimator>(*this)), pins_(std::make_unique<PinBoard>(*this)),
      measurer_(std::make_unique<Measurer>(*this)) {
    settleTimer_.setSingleShot(true);
    settleTimer_.setInterval(500);
    connect(&settleTimer_, &QTimer::timeout, this, &Document::settle);
    connect(measurer_.get(), &Measurer::finished, this, &Document::validationChanged);
    watch(measurer_->runner(), "Validating");
    watch(opening_, "Opening");
    watch(indexing_, "Counting frames");
    watch(scaling_, "Finding the rms force");
    watch(estimating_, "Estimating");
    watch(snapshot_->runner(), "Estimating this snapshot");
    watch(pins_->runner(), "Estimating the pins");
    requestEstimate();
}

Document::~Document() {
    for (const Watched& each : watched_)
        if (each.runner) {
            each.runner->disconnect();
            each.runner->cancel(); // so that all of them wind down at once
        }
}

bool Document::edit(const QString& name, const Change& change) {
    return apply(name, change, false);
}

bool Document::adjust(const QString& name, const Change& change) {
    return apply(name, change, true);
}

bool Document::apply(const QString& name, const Change& change, bool merges) {
    Exploration changed = exploration();
    try {
        change(changed.scenario);
        requireValid(changed.scenario);
    } catch (const InputError& error) {
        reportProblem(inWindowWords(error.what()));
        emit scenarioChanged(); // so that the control shows its old value again
        return false;
    }
    reportProblem({});
    if (changed.scenario == scenario())
        return true;
    History history = history_;
    if (merges && adjusted_ == name)
        history.amend(std::move(changed));
    else
        history.push(name, std::move(changed));
    adjusted_ = merges ? name : QString();
    if (merges)
        settleTimer_.start();
    else
        settleTimer_.stop();
    moveTo(std::move(history));
    return true;
}

void Document::settle() {
    if (QGuiApplication::mouseButtons() != Qt::NoButton) {
        settleTimer_.start();
        return;
    }
    adjusted_.clear();
    requestEstimate();
    emit settled();
}

void Document::moveTo(History history) {
    const bool presentsOtherwise =
        history.current().presentation != presentation() || history.current().lesson != exploration().lesson;
    if (scenario().alphaRange && !history.current().scenario.alphaRange)
        refitsAlphaRange_ = true;
    history_ = std::move(history);
    files_.check();
    requestEstimate();
    emit scenarioChanged();
    if (presentsOtherwise)
        emit presentationChanged();
}

void Document::present(const std::function<void(Presentation&)>& change) {
    Exploration changed = exploration();
    change(changed.presentation);
    if (changed.presentation == presentation())
        return;
    history_.amend(std::move(changed));
    emit presentationChanged();
}

void Document::rearrange(const QString& name, const std::function<void(Sandbox&)>& change, bool merges) {
    Exploration changed = exploration();
    change(changed.presentation.sandbox);
    if (changed.presentation.sandbox.charges == presentation().sandbox.charges) {
        if (!merges)
            adjusted_.clear();
        present([&](Presentation& shown) { shown = changed.presentation; });
        return;
    }
    const bool wasProven = provenHistory_.current().scenario == scenario();
    if (merges && adjusted_ == name)
        history_.amend(std::move(changed));
    else
        history_.push(name, std::move(changed));
    adjusted_ = merges ? name : QString();
    if (wasProven)
        provenHistory_ = history_;
    emit presentationChanged();
}

void Document::showView(const QString& id) {
    present([&](Presentation& shown) { shown.view = id.toStdString(); });
}

void Document::setLesson(const std::optional<Lesson>& lesson) {
    Exploration changed = exploration();
    changed.lesson = lesson;
    History history = history_;
    history.push("lesson", std::move(changed));
    adjusted_.clear();
    moveTo(std::move(history));
}

void Document::undo() {
    step(&History::undo);
}

void Document::redo() {
    step(&History::redo);
}

void Document::step(void (History::*direction)()) {
    History history = history_;
    (history.*direction)();
    if (Exploration reached = history.current(); reached.lesson == exploration().lesson) {
        // What is only a way of looking is no step, and so stays.
        reached.presentation.view = presentation().view;
        reached.presentation.colourByError = presentation().colourByError;
        Sandbox& sandbox = reached.presentation.sandbox;
        sandbox.step = presentation().sandbox.step;
        sandbox.wave = presentation().sandbox.wave;
        history.amend(std::move(reached));
    }
    adjusted_.clear();
    settleTimer_.stop();
    reportProblem({});
    moveTo(std::move(history));
}

void Document::fitAlphaRange() {
    refitsAlphaRange_ = true;
    edit("zoom", [](Scenario& changed) { changed.alphaRange.reset(); });
    present([](Presentation& shown) { shown.errorRange.reset(); });
    requestEstimate();
}

void Document::checkFiles() {
    files_.check();
    if (!estimateIsCurrent())
        requestEstimate();
}

void Document::requestEstimate() {
    requestForceScale();
    const auto held = refitsAlphaRange_ ? std::nullopt : std::optional(alphaRange_);
    estimating_.request(
        [bench = workbench_, wanted = scenario(), held, dragged = adjusting(),
         marked = proposal_ ? proposal_->alpha : std::nullopt](const Job& job) {
            return estimateForPlot(*bench, wanted, held, dragged, job, dragged ? Pace::live : Pace::exact,
                                   marked);
        },
        [this, asked = stamp(scenario()), history = history_](const PlottedEstimate& plotted) {
            accept(plotted, asked, history);
        },
        [this](const Failure& failure) { takeBack(failure.message); });
}

void Document::accept(const PlottedEstimate& plotted, const Stamp<Scenario>& asked, const History& history) {
    estimate_ = plotted.report;
    estimated_ = asked;
    files_.note(estimate_->system);
    alphaRange_ = plotted.range;
    provenHistory_ = history;
    if (estimateIsCurrent()) {
        refitsAlphaRange_ = false;
        requestFrameCount();
    }
    emit estimateChanged();
}

void Document::takeBack(const QString& cause) {
    if (provenHistory_.current().scenario != scenario()) {
        History history = provenHistory_;
        if (Exploration kept = history.current(); kept.lesson == exploration().lesson) {
            kept.presentation = presentation();
            history.amend(std::move(kept));
        }
        adjusted_.clear();
        moveTo(std::move(history));
    }
    reportProblem(cause);
}

void Document::requestFrameCount() {
    std::optional<SnapshotSource> source = scenario().system.snapshot;
    if (source)
        source->frame = 0;
    if (indexed_ == stamp(source) && (frameCount_ || indexing_.busy()))
        return;
    indexed_ = stamp(source);
    indexing_.cancel();
    frameCount_ = estimate_->system.snapshot ? estimate_->system.snapshot->frames : 1;
    emit frameCountChanged();
    if (frameCount_)
        return;
    const auto keep = [this](std::size_t count) {
        frameCount_ = count;
        emit frameCountChanged();
    };
    indexing_.request([bench = workbench_,
                       system = scenario().system](const Job& job) { return bench->frameCount(system, job); },
                      [this, keep](std::size_t count) {
                          keep(count);
                          requestEstimate(); // for the warnings on the end of the file
                      },
                      [this, keep](const Failure& failure) {
                          keep(1);
                          reportProblem(failure.message);
                      });
}

// Each step of a drag cancels the estimate before it. This job outlasts them, so that the Ewald sum that they
// all wait for is not started over and over.
void Document::requestForceScale() {
    const SystemSettings& system = scenario().system;
    if (!needsExactForces(scenario())) {
        scaling_.cancel();
        return;
    }
    if (scaling_.busy() && scaled_ == stamp(system))
        return;
    scaled_ = stamp(system);
    scaling_.request([bench = workbench_, system](const Job& job) { return bench->forceScale(system, job); },
                     [](const ForceScale&) {}, [](const Failure&) { /* the estimate reports it */ });
}

void Document::setProposal(const std::optional<Pin>& proposal) {
    if (std::exchange(proposal_, proposal) == proposal)
        return;
    const double alpha = proposal ? proposal->alpha.value_or(alphaRange_.low) : alphaRange_.low;
    if (!scenario().alphaRange && (alpha < alphaRange_.low || alpha > alphaRange_.high)) {
        estimated_.reset(); // so that a measurement waits for the wider axis
        requestEstimate();
    }
    if (estimate_)
        pins_->update();
}

std::vector<Pin> Document::shownPins() const {
    std::vector<Pin> pins = scenario().pins;
    if (proposal_)
        pins.push_back(*proposal_);
    return pins;
}

void Document::setEngineOf(Scenario& scenario, std::optional<Engine> engine) {
    scenario.method.engine.reset();
    if (!engine || !estimate_)
        return;
    const EngineChoice choice = chooseEngine(*estimate_, *engine);
    scenario.method = choice.settings;
    if (choice.movedTo)
        announce(QString::fromStdString("Moved to the nearest settings that " +
                                        std::string(titleOf(*engine)) +
                                        " accepts: " + describe(*choice.movedTo) + "."));
}

void Document::validate() {
    checkFiles();
    measurer_->validate();
}

std::shared_ptr<const ValidationReport> Document::validation() const {
    return measurer_->report();
}

bool Document::validationIsCurrent() const {
    return measurer_->reportIsCurrent();
}

void Document::reportProblem(const QString& message) {
    if (std::exchange(problem_, message) != message)
        emit problemChanged();
}

void Document::watch(JobRunner& runner, const QString& activity) {
    watched_.push_back({&runner, activity});
    connect(&runner, &JobRunner::busyChanged, this, &Document::showActivity);
    connect(&runner, &QObject::destroyed, this, &Document::showActivity);
    connect(&runner, &JobRunner::failed, this,
            [this](const Failure& failure) { reportProblem(failure.message); });
    connect(&runner, &JobRunner::progressed, this, [this, &runner](double fraction, const QString& stage) {
        if (const Watched* shown = foremostBusy(); shown && shown->runner == &runner)
            emit activityChanged(stage.isEmpty() ? shown->activity : shown->activity + ": " + stage,
                                 fraction);
    });
}

const Document::Watched* Document::foremostBusy() const {
    for (const Watched& each : watched_)
        if (each.runner && each.runner->busy())
            return &each;
    return nullptr;
}

void Document::showActivity() {
    const Watched* shown = foremostBusy();
    if (const QString activity = shown ? shown->activity : QString();
        std::exchange(activity_, activity) != activity)
        emit activityChanged(activity, 0);
}

void Document::cancelWork() {
    emit cancelled();
    measurer_->stop();
    for (const Watched& each : watched_)
        if (each.runner && (estimate_ || each.runner != &estimating_))
            each.runner->cancel();
    if (estimate_ && !estimateIsCurrent())
        takeBack({});
}

} // namespace p3m::gui
