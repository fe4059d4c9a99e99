#include "app/gui/views/choose/run_choices.h"

#include "app/gui/widgets/card.h"
#include "app/gui/widgets/text.h"
#include "app/gui/widgets/theme.h"
#include "core/reports/answer.h"
#include "core/workbench/examples.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>
#include <QPainter>
#include <QPushButton>
#include <QToolButton>

namespace p3m::gui {
namespace {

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
        QLabel* without = noteLabel("No run yet? Tune finds the cheapest settings for a target.");
        without->setAlignment(Qt::AlignCenter);
        rows->addWidget(without);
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

RunChoices::RunChoices(Document& document)
    : document_(document), subject_(noteLabel()),
      back_(flatButton("check-back", "Back to the run", "Moves the sliders back to the run's own settings.")),
      stage_(new QComboBox), platform_(new QComboBox), engine_(new QComboBox) {
    setObjectName("check-choices");
    subject_->setObjectName("check-subject");
    subject_->setWordWrap(false);
    subject_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    describeControl(*stage_, "check-stage", "Stage",
                    "The run of the script that the plot and the table are about.");
    describeControl(*platform_, "check-platform", "Platform",
                    "Where the run goes. If that is unknown, the advice holds everywhere.");
    describeControl(*engine_, "check-engine", "Engine",
                    "The program to write lines for. The settings move to the nearest that it runs.");
    platform_->addItem("Platform");
    for (const Platform platform : allPlatforms)
        platform_->addItem(toQt(nameOf(platform)));
    engine_->addItem("Lines for…");
    for (const Engine engine : allEngines)
        engine_->addItem(toQt(titleOf(engine)));
    stage_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    back_->setForegroundRole(QPalette::Link);
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(0, 0, 0, 0);
    row->addWidget(subject_, 1);
    for (QWidget* control : std::initializer_list<QWidget*>{back_, stage_, platform_, engine_}) {
        row->addWidget(control);
        control->hide();
    }
    whenThemed(this, [this] { setFixedHeight(theme().scaled(28)); });

    connect(back_, &QToolButton::clicked, this,
            [this] { reopen("going back to the run", [](RunOptions&) {}); });
    connect(stage_, &QComboBox::activated, this,
            [this](int stage) { reopen("stage", [stage](RunOptions& options) { options.stage = stage; }); });
    connect(platform_, &QComboBox::activated, this, [this](int index) {
        reopen("platform", [index](RunOptions& options) {
            options.platform = index == 0 ? std::nullopt : std::optional(allPlatforms.at(index - 1));
        });
    });
    connect(engine_, &QComboBox::activated, this, [&document](int index) {
        document.edit("engine", [&](Scenario& scenario) {
            document.setEngineOf(scenario,
                                 index == 0 ? std::nullopt : std::optional(allEngines.at(index - 1)));
        });
    });
}

void RunChoices::reopen(const QString& step, const std::function<void(RunOptions&)>& change) {
    Exploration again = document_.exploration();
    if (!again.scenario.system.snapshot)
        return;
    change(again.scenario.system.snapshot->runOptions);
    again.scenario.method = {};
    again.scenario.locks = {};
    again.scenario.alphaRange.reset();
    again.presentation.alphaAxis.reset();
    document_.open(step, again);
}

void RunChoices::display(const QString& subject, bool isEdited) {
    const EstimateReport& estimate = *document_.estimate();
    const std::shared_ptr<const Run> run = runFor(estimate.scenario, estimate.system);
    subject_->setText(isEdited ? "Edited" : subject);
    subject_->setToolTip(tooltipText(subject));
    back_->setVisible(isEdited);
    QStringList stages;
    if (run) {
        for (const Stage& stage : run->stages)
            if (stage.isRun)
                stages << QString("Stage %1").arg(stages.size());
        if (stages.size() != stage_->count()) {
            stage_->clear();
            stage_->addItems(stages);
        }
        stage_->setCurrentIndex(static_cast<int>(run->stage));
        platform_->setCurrentIndex(run->platform ? 1 + static_cast<int>(*run->platform) : 0);
    }
    const std::optional<Engine> engine = estimate.scenario.method.engine;
    engine_->setCurrentIndex(engine ? engine_->findText(toQt(titleOf(*engine))) : 0);
    stage_->setVisible(stages.size() > 1);
    platform_->setVisible(run != nullptr);
    engine_->setVisible(run == nullptr);
}

QWidget* createDropZone(Document& document, const std::function<void()>& chooseFile) {
    return new DropZone(document, chooseFile);
}

} // namespace p3m::gui
