#include "app/gui/views/choose/answer_view.h"

#include "app/gui/document/measurer.h"
#include "app/gui/views/choose/answer_text.h"
#include "app/gui/views/choose/grade_panel.h"
#include "app/gui/views/choose/run_choices.h"
#include "app/gui/widgets/card.h"
#include "app/gui/widgets/text.h"
#include "app/gui/widgets/theme.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QClipboard>
#include <QGuiApplication>
#include <QPushButton>
#include <QToolButton>

namespace p3m::gui {

AnswerView::AnswerView(Document& document, const std::function<void()>& chooseFile)
    : View(document, {"check",
                      "Check",
                      ViewGroup::choosing,
                      "How good the settings are, which would be better, and the lines for your engine.",
                      true,
                      {"tuning", "engine-input"}}),
      choices_(new RunChoices(document)), invitation_(createDropZone(document, chooseFile)),
      result_(new QWidget), grade_(new GradePanel), text_(new AnswerText),
      measures_(new QCheckBox("Measure each candidate")),
      ownLines_(new QCheckBox("Lines for now, not for the proposal")),
      copy_(pushButton("check-copy", "Copy the lines",
                       "Puts the new lines on the clipboard, with comments on where they go.", true)),
      details_(flatButton("check-details", "Details",
                          "Shows the reasons, the warnings, and why other settings lost.")) {
    describeControl(
        *measures_, "tuning-measured", "Tune on the measured error",
        "Checks each proposal against exact forces. It takes longer, and is surer than any estimate.");
    describeControl(*ownLines_, "check-own-lines", "Lines for the present settings",
                    "Writes lines for what the sliders show.");
    details_->setCheckable(true);
    whenThemed(copy_, [this] { copy_->setMinimumHeight(theme().scaled(32)); });
    auto* buttons = new QHBoxLayout;
    buttons->addWidget(copy_, 1);
    buttons->addWidget(details_);
    auto* rows = new QVBoxLayout(result_);
    rows->setContentsMargins(0, 0, 0, 0);
    rows->addWidget(grade_);
    rows->addWidget(text_, 1);
    rows->addWidget(ownLines_);
    rows->addWidget(measures_);
    rows->addLayout(buttons);
    body()->addWidget(choices_);
    body()->addWidget(invitation_, 1);
    body()->addWidget(result_, 1);
    result_->hide();

    connect(copy_, &QPushButton::clicked, this, [this, &document] {
        document.checkFiles();
        if (!isAnswered()) // lines for settings that have changed since must never reach the clipboard
            return;
        QGuiApplication::clipboard()->setText(toQt(brief_.lines));
        document.announce("Copied the lines");
    });
    connect(details_, &QToolButton::toggled, this, [this](bool shown) {
        text_->setBrief(brief_, shown);
        invalidate();
    });
    for (const QCheckBox* box : {measures_, ownLines_})
        connect(box, &QCheckBox::toggled, this, &AnswerView::invalidate);
    connect(&jobs(), &JobRunner::busyChanged, this, &AnswerView::invalidate);
    connect(&document, &Document::scenarioChanged, this, &AnswerView::invalidate);
    connect(&document, &Document::opened, this, [this] {
        forget();
        ownLines_->setChecked(false);
    });
}

SettingsQuestion AnswerView::question() const {
    Scenario asked = document().scenario();
    asked.pins.clear();
    asked.alphaRange.reset();
    return {asked, measures_->isChecked() ? TuningBasis::measured : TuningBasis::estimated,
            ownLines_->isChecked()};
}

bool AnswerView::isOfARun() const {
    return isChecked(document().estimate()->scenario, document().estimate()->system);
}

bool AnswerView::invites() const {
    const Scenario& now = document().scenario();
    return !now.target && !now.method.engine;
}

void AnswerView::tune(TuningBasis basis) {
    const auto estimate = document().estimate();
    if (!estimate)
        return;
    if (!document().scenario().target && !isOfARun())
        document().edit("target", [&](Scenario& scenario) { scenario.target = usualTargetOf(*estimate); });
    document().checkFiles();
    measures_->setChecked(measures_->isChecked() || basis == TuningBasis::measured);
    toTune_ = document().scenario();
    if (!jobs().busy() && !isAnswered())
        asked_.reset(); // it was cancelled
    document().showView(info().id);
    invalidate();
}

void AnswerView::turnTo(const QString& formerId, Presentation& /*presentation*/) {
    ownLines_->setChecked(formerId == "engine-input");
}

void AnswerView::refresh() {
    // A result must not overwrite what the user has set since asking for it.
    if (toTune_ != document().scenario())
        toTune_.reset();
    if (toTune_ && isAnswered()) {
        toTune_.reset();
        if (const std::optional<Setting> proposed = answer_->proposed)
            document().edit("tuning",
                            [&](Scenario& scenario) { scenario = withSetting(scenario, *proposed); });
        // Otherwise the plot would judge the result by the estimate that it was meant to overrule.
        if (answer_->tuning && answer_->tuning->measuredSystems > 0)
            document().validate();
    }
    const bool isAsked = asked_ == document().stamp(question());
    const bool knowsMore =
        !isOfARun() && document().validationIsCurrent() && document().validation() != validation_;
    if (invites()) {
        forget();
    } else if (document().adjusting()) {
        jobs().cancel(); // the drag needs the processor
        asked_.reset();
    } else if (document().estimateIsCurrent() && (!isAsked || (knowsMore && !jobs().busy()))) {
        start();
    }
    if (isAnswered())
        showInPlot();
    display();
}

void AnswerView::start() {
    const Stamp<SettingsQuestion> asked = document().stamp(question());
    asked_ = asked;
    refusal_.clear();
    validation_ = document().validationIsCurrent() ? document().validation() : nullptr;
    KnownResults known{.validation = validation_};
    if (answer_ && answer_->tuning && answered_ && document().filesAreAsIn(*answered_) &&
        answered_->inputs.basis == asked.inputs.basis) {
        const Scenario& before = answered_->inputs.scenario;
        if (asked.inputs.scenario == before ||
            asked.inputs.scenario == withSetting(before, answer_->tuning->tuning.best))
            known.tuning = answer_->tuning;
    }
    jobs().request([bench = document().workbench(), asked,
                    known](const Job& job) { return answerTo(*bench, asked.inputs, known, job); },
                   [this, asked](SettingsAnswer answer) { accept(std::move(answer), asked); },
                   [this, asked](const Failure& failure) {
                       forget();
                       asked_ = asked;
                       toTune_.reset();
                       refusal_ = failure.message;
                       brief_.title = "No answer";
                       brief_.cautions = {failure.message.toStdString()};
                       grade_->setBrief(brief_);
                       text_->setBrief(brief_, false);
                   });
}

void AnswerView::accept(SettingsAnswer answer, const Stamp<SettingsQuestion>& asked) {
    answer_ = std::move(answer);
    answered_ = asked;
    brief_ = briefOf(*answer_);
    grade_->setBrief(brief_);
    text_->setBrief(brief_, details_->isChecked());
    if (!isAnswered() || !isVisible())
        return;
    showInPlot();
    // A run is graded by its measured error, so the plot should show that too.
    if (answer_->check)
        document().validate();
}

void AnswerView::forget() {
    if (!asked_ && !answer_)
        return;
    jobs().cancel();
    asked_.reset();
    answer_.reset();
    brief_ = {};
    grade_->setBrief(brief_);
    text_->setBrief(brief_, false);
    document().setProposal({});
}

void AnswerView::showInPlot() {
    std::optional<Pin> curve;
    // A lesson asks its own question, which the proposal would give away.
    if (answer_ && answer_->proposed && !document().exploration().lesson) {
        const Scenario proposal = withSetting(document().scenario(), *answer_->proposed);
        curve = Pin{"Proposed", proposal.system, proposal.method, proposal.alpha};
    }
    document().setProposal(curve);
}

void AnswerView::hideEvent(QHideEvent* event) {
    if (event->spontaneous() || !window()->isVisible())
        return;
    document().setProposal({});
    invalidate();
}

void AnswerView::display() {
    const bool answered = isAnswered();
    const bool isRefused = !refusal_.isEmpty() && asked_ == document().stamp(question());
    const bool isRun = isOfARun();
    invitation_->setVisible(invites());
    result_->setVisible(!invites());
    choices_->display(toQt(brief_.subject), isRun && !isAsInRun(*document().estimate()));
    grade_->setScaleShown(isRun);
    grade_->setWaiting(
        answered || isRefused    ? ""
        : document().adjusting() ? (isRun ? "Let go, and it is measured." : "Let go, and it is tuned.")
        : asked_ && !jobs().busy() && document().estimateIsCurrent() ? "Stopped. Tune starts again."
        : isRun                                                      ? "Measuring against exact forces…"
                                                                     : "Tuning…");
    text_->setStale(!answered && !isRefused);
    measures_->setVisible(!isRun);
    ownLines_->setVisible(ownLines_->isChecked() ||
                          (details_->isChecked() && document().scenario().method.engine));
    copy_->setEnabled(answered && !brief_.lines.empty());
    details_->setText(brief_.laterWarnings > 0 ? "⚠ Details" : "Details");
}

Figure AnswerView::figure() {
    return widgetFigure("answer", *this, [this] {
        DataTable numbers{{"", "now", "proposed"}, {}};
        for (const CheckSummary::Row& row : brief_.table)
            numbers.rows.push_back({toQt(row.label), toQt(row.now), toQt(row.proposed)});
        return numbers;
    });
}

} // namespace p3m::gui
