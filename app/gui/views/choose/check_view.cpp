#include "app/gui/views/choose/check_view.h"

#include "app/gui/views/choose/check_answer.h"
#include "app/gui/widgets/card.h"
#include "app/gui/widgets/text.h"
#include "app/gui/widgets/theme.h"
#include "core/reports/check/check_report.h"
#include "core/workbench/examples.h"

#include <QBoxLayout>
#include <QClipboard>
#include <QComboBox>
#include <QGuiApplication>
#include <QLabel>
#include <QPainter>
#include <QPushButton>
#include <QToolButton>

#include <algorithm>

namespace p3m::gui {
namespace {

std::filesystem::path runOf(const SystemSettings& system) {
    return system.snapshot ? system.snapshot->run : std::filesystem::path();
}

bool hasRun(const SystemSettings& system) {
    return !runOf(system).empty();
}

/// Only a check gives a pin an α.
bool isOfARun(const Pin& pin) {
    return pin.alpha && hasRun(pin.system);
}

std::string linesToPaste(const CheckReport& report) {
    return report.changes.empty() && report.betterAlpha ? report.betterAlpha->line.text + '\n'
                                                        : linesOrEditsOf(report.input);
}

class DropZone : public QWidget {
public:
    DropZone(Document& document, const std::function<void()>& chooseFile) {
        QPushButton* open =
            pushButton("open-run", "Open a run…", "The file is read, and never executed.", true);
        QPushButton* example =
            pushButton("example-run", "Try an example", "Checks a LAMMPS run of 512 water molecules.");
        connect(open, &QPushButton::clicked, this, chooseFile);
        connect(example, &QPushButton::clicked, this,
                [&document] { document.openFile(examplesFolder() / "water/in.water"); });
        auto* buttons = new QHBoxLayout;
        buttons->addStretch();
        buttons->addWidget(open);
        buttons->addWidget(example);
        buttons->addStretch();
        auto* rows = new QVBoxLayout(this);
        rows->setSpacing(14);
        rows->addStretch();
        QStringList kinds;
        for (const std::string& line : filesOfRuns())
            kinds << toQt(line);
        for (QLabel* words : {headingLabel("Drop your run here"), noteLabel(kinds.join('\n'))}) {
            words->setAlignment(Qt::AlignCenter);
            rows->addWidget(words);
        }
        rows->addLayout(buttons);
        rows->addStretch();
    }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setPen(QPen(blend(theme().paper(), theme().accent(), 0.55), 1.5, Qt::DashLine));
        painter.setBrush(blend(theme().paper(), theme().accent(), 0.04));
        painter.drawRoundedRect(QRectF(rect()).adjusted(1, 1, -1, -1), 10, 10);
    }
};

} // namespace

CheckView::CheckView(Document& document, const std::function<void()>& chooseFile)
    : View(document, {"check", "Check", ViewGroup::choosing, "How good your run is, and what is better."}),
      invitation_(new DropZone(document, chooseFile)), stage_(new QComboBox), platform_(new QComboBox),
      details_(flatButton("check-details", "Details",
                          "Shows what the engine believes, and why other settings lost.")),
      answer_(new CheckAnswer),
      copy_(pushButton("check-copy", "Copy the lines", "Puts the proposed lines on the clipboard.", true)),
      showProposal_(
          pushButton("check-show", "Plot the proposal", "Moves the sliders back to the proposed settings.")),
      again_(pushButton("check-again", "Check again", "Starts the check anew.")) {
    auto* buttons = new QHBoxLayout;
    body()->addWidget(invitation_, 1);
    auto* choices = new QHBoxLayout;
    describeControl(*stage_, "check-stage", "Stage", "The run of the script that the figures are about.");
    describeControl(*platform_, "check-platform", "Platform",
                    "Where the run goes. If that is unknown, the advice holds everywhere.");
    stage_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    platform_->addItem("Platform: as in the run");
    for (const Platform platform : allPlatforms)
        platform_->addItem("Platform: " + toQt(nameOf(platform)));
    details_->setCheckable(true);
    choices->addWidget(stage_, 1);
    choices->addWidget(platform_, 1);
    choices->addWidget(details_);
    body()->addLayout(choices);
    body()->addWidget(answer_, 1);
    body()->addLayout(buttons);
    for (QPushButton* button : {copy_, showProposal_, again_}) {
        whenThemed(button, [button] { button->setMinimumHeight(theme().scaled(32)); });
        buttons->addWidget(button, 1);
    }
    display();

    connect(copy_, &QPushButton::clicked, this, [this, &document] {
        document.checkFiles();
        if (!hasCurrentReport())
            return;
        QGuiApplication::clipboard()->setText(toQt(linesToPaste(*report_)));
        document.announce("Copied the lines for " + toQt(titleOf(report_->run->engine)));
    });
    connect(stage_, &QComboBox::activated, this,
            [this](int stage) { reopen([stage](RunOptions& options) { options.stage = stage; }); });
    connect(platform_, &QComboBox::activated, this, [this](int index) {
        reopen([index](RunOptions& options) {
            options.platform = index == 0 ? std::nullopt : std::optional(allPlatforms.at(index - 1));
        });
    });
    connect(details_, &QToolButton::toggled, this, &CheckView::display);
    connect(showProposal_, &QPushButton::clicked, this, &CheckView::adoptProposal);
    connect(again_, &QPushButton::clicked, this, &CheckView::start);
    connect(&jobs(), &JobRunner::busyChanged, this, &CheckView::invalidate);
    connect(&document, &Document::opened, this, [this] {
        jobs().cancel();
        asked_.reset();
    });
}

Scenario CheckView::question() const {
    const Scenario& now = document().scenario();
    Scenario asked{.system = now.system,
                   .method = now.method,
                   .alpha = now.alpha,
                   .relative = now.relative && now.target,
                   .target = now.target,
                   .frames = now.frames,
                   .freeCutoff = now.freeCutoff,
                   .quantity = now.target ? now.quantity : Quantity::force,
                   .temperature = now.temperature};
    if (const auto own = std::ranges::find_if(now.pins, isOfARun); own != now.pins.end()) {
        asked.method = own->method;
        asked.alpha = own->alpha;
    } else if (asked_ && runOf(asked_->inputs.system) ==
                             runOf(now.system)) { // nothing was proposed, or the pin was removed
        asked.method = asked_->inputs.method;
        asked.alpha = asked_->inputs.alpha;
    }
    return asked;
}

bool CheckView::hasCurrentReport() const {
    return report_ && asked_ == document().stamp(question());
}

void CheckView::refresh() {
    if (hasRun(document().scenario().system) && !document().adjusting() &&
        asked_ != document().stamp(question()))
        start();
    display();
}

void CheckView::start() {
    const Stamp<Scenario> asked = document().stamp(question());
    const bool isSavedWork = !asked_ && std::ranges::any_of(document().scenario().pins, isOfARun);
    asked_ = asked;
    report_.reset();
    refusal_.clear();
    jobs().cancel();
    jobs().request(
        [bench = document().workbench(), scenario = asked.inputs](const Job& job) {
            return std::make_shared<const CheckReport>(checkRun(*bench, scenario, job));
        },
        [this, isSavedWork,
         before = document().scenario()](const std::shared_ptr<const CheckReport>& report) {
            report_ = report;
            // A result must not overwrite what the user has saved, or has set since asking for it.
            if (!isSavedWork && document().scenario().method == before.method &&
                document().scenario().alpha == before.alpha)
                adoptProposal();
        },
        [this](const Failure& failure) { refusal_ = failure.message; });
}

void CheckView::adoptProposal() {
    if (!hasCurrentReport())
        return;
    const Scenario proposal = withProposal(*report_);
    document().edit("the proposal", [&](Scenario& scenario) {
        scenario.method = proposal.method;
        scenario.alpha = proposal.alpha;
        std::erase_if(scenario.pins, isOfARun);
        scenario.pins.insert(scenario.pins.begin(), proposal.pins.begin(), proposal.pins.end());
    });
    // In a molecular system the estimated curves are far from the measured error that the advice uses, so
    // measure the plot's points too.
    document().validate();
}

void CheckView::reopen(const std::function<void(RunOptions&)>& change) {
    Exploration again = document().exploration();
    change(again.scenario.system.snapshot.value().runOptions);
    again.scenario.method = {};
    again.scenario.alphaRange.reset();
    std::erase_if(again.scenario.pins, isOfARun);
    document().open("the run's options", again);
}

void CheckView::displayChoices(const Run& run) {
    QStringList stages;
    for (const Stage& stage : run.stages)
        if (stage.isRun)
            stages << QString("Stage %1: line %2").arg(stages.size()).arg(stage.line.number);
    if (stages.size() != stage_->count() || stages.value(0) != stage_->itemText(0)) {
        stage_->clear();
        stage_->addItems(stages);
    }
    stage_->setCurrentIndex(static_cast<int>(run.stage));
    const std::optional<Platform> given = document().scenario().system.snapshot.value().runOptions.platform;
    platform_->setCurrentIndex(given ? 1 + static_cast<int>(*given) : 0);
}

void CheckView::display() {
    const Scenario& now = document().scenario();
    const bool isRun = hasRun(now.system);
    const bool answered = isRun && hasCurrentReport();
    const bool waits = jobs().busy() || document().adjusting();
    invitation_->setVisible(!isRun);
    answer_->setVisible(isRun);
    details_->setVisible(isRun);
    platform_->setVisible(isRun);
    const std::shared_ptr<const Run> run =
        isRun && document().estimate() ? document().estimate()->system.run() : nullptr;
    if (run)
        displayChoices(*run);
    stage_->setVisible(run && stage_->count() > 1);
    if (answered)
        answer_->showReport(*report_, details_->isChecked());
    else
        answer_->showNotice(waits                ? "Checking: measuring your settings against exact forces…"
                            : refusal_.isEmpty() ? "The check did not finish."
                                                 : refusal_);
    const Scenario proposal = answered ? withProposal(*report_) : now;
    copy_->setVisible(answered && (!report_->changes.empty() || report_->betterAlpha));
    showProposal_->setVisible(proposal.method != now.method || proposal.alpha != now.alpha);
    again_->setVisible(isRun && !answered && !waits);
}

} // namespace p3m::gui
