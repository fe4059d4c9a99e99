#include "app/gui/tuning/tuning_view.h"

#include "app/gui/widgets/slider_field.h"
#include "app/gui/widgets/text.h"
#include "app/gui/widgets/theme.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QHeaderView>
#include <QLabel>
#include <QPushButton>
#include <QScrollArea>
#include <QSpinBox>
#include <QTableWidget>

namespace p3m::gui {
namespace {

QStringList settingRowNames() {
    return {"mesh", "order", "cutoff", "α", "estimated ΔF", "measured ΔF", "time a step"};
}
constexpr int measuredSettingRow = 5;

QStringList settingCells(const Setting& setting, double divisor) {
    return {toQt(formatMeshSize(setting.method.mesh)),
            QString::number(setting.method.order),
            numberText(setting.method.cutoff, 4),
            numberText(setting.alpha, 4),
            numberText(setting.total / divisor),
            setting.measuredTotal ? numberText(*setting.measuredTotal / divisor) : QString(),
            toQt(formatSeconds(setting.cost.total()))};
}

QTableWidget* createSettingTable() {
    auto* table = new QTableWidget(static_cast<int>(settingRowNames().size()), 0);
    describeControl(
        *table, "tuned-settings", "Settings that meet the target",
        "Click a column, or press Enter on it, to use that setting. The time is modelled on LAMMPS on "
        "one core. A coarser mesh suits many nodes, and a shorter cutoff suits a dense system.");
    table->setVerticalHeaderLabels(settingRowNames());
    table->setEditTriggers(QAbstractItemView::NoEditTriggers);
    table->setSelectionBehavior(QAbstractItemView::SelectColumns);
    table->setSelectionMode(QAbstractItemView::SingleSelection);
    table->setTabKeyNavigation(false);
    table->setShowGrid(false);
    table->setWordWrap(false);
    table->horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    table->horizontalHeader()->setHighlightSections(false);
    table->verticalHeader()->setSectionResizeMode(QHeaderView::ResizeToContents);
    table->verticalHeader()->setHighlightSections(false);
    table->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    return table;
}

} // namespace

QPushButton* tuneButton(TuningSession& session, const QString& objectName) {
    auto* button = new QPushButton("Tune");
    describeControl(
        *button, objectName, "Tune",
        "Finds the cheapest mesh, order, cutoff and α that meet the target, and keeps what is locked.");
    QObject::connect(button, &QPushButton::clicked, &session, &TuningSession::tune);
    return button;
}

QCheckBox* measuredSwitch(TuningSession& session, const QString& objectName, const QString& label) {
    auto* box = new QCheckBox(label);
    describeControl(*box, objectName, "Tune on the measured error",
                    "Checks each proposal against exact Ewald forces. It takes longer, and holds for slabs, "
                    "clusters and chains too, where the estimates do not.");
    QObject::connect(box, &QCheckBox::toggled, &session, &TuningSession::setMeasures);
    QObject::connect(&session, &TuningSession::changed, box,
                     [box, &session] { box->setChecked(session.measures()); });
    return box;
}

TuningView::TuningView(Document& document, TuningSession& session)
    : View(document,
           {"tuning", "Tune", ViewGroup::choosing, "The cheapest settings whose error meets the target."}),
      session_(session),
      target_(new SliderField("tuning-target", "Target", "The rms force error that tuning must reach.")),
      summary_(plainLabel()), table_(createSettingTable()), notes_(noteLabel()) {
    summary_->setObjectName("tuning-summary");
    notes_->setObjectName("tuning-notes");
    auto* actionRow = new QHBoxLayout;
    actionRow->addWidget(tuneButton(session, "tuning-start"));
    actionRow->addWidget(measuredSwitch(session, "tuning-measured", "on the measured error"), 1);

    auto* contents = new QWidget;
    auto* rows = new QVBoxLayout(contents);
    rows->setContentsMargins(0, 0, 0, 0);
    rows->addWidget(target_);
    rows->addLayout(lockRow());
    rows->addLayout(actionRow);
    rows->addWidget(frameRow());
    rows->addWidget(summary_);
    rows->addWidget(table_);
    rows->addWidget(notes_);
    rows->addStretch(1);
    auto* scroller = new QScrollArea;
    scroller->setWidget(contents);
    scroller->setWidgetResizable(true);
    scroller->setFrameShape(QFrame::NoFrame);
    scroller->setFocusPolicy(Qt::NoFocus);
    body()->addWidget(scroller);

    connect(target_, &SliderField::edited, this, [&document](double value) {
        document.adjust("target", [value](Scenario& scenario) { scenario.target = value; });
    });
    connect(target_, &SliderField::refused, &document, &Document::reportProblem);
    const auto adoptColumn = [this, &document](int column) {
        adoptSetting(document, "alternative", Setting(settings_.at(static_cast<std::size_t>(column))));
    };
    connect(table_, &QTableWidget::cellClicked, this, [=](int, int column) { adoptColumn(column); });
    connect(table_, &QTableWidget::cellActivated, this, [=](int, int column) { adoptColumn(column); });
    connect(table_->horizontalHeader(), &QHeaderView::sectionClicked, this, adoptColumn);
    connect(&session, &TuningSession::changed, this, &TuningView::invalidate);
    whenThemed(this, [this] { invalidate(); });
}

QLayout* TuningView::lockRow() {
    auto* row = new QHBoxLayout;
    row->addWidget(new QLabel("Keep"));
    for (const auto& [name, lock] :
         {std::pair{"mesh", &Locks::mesh}, std::pair{"order", &Locks::order},
          std::pair{"cutoff", &Locks::cutoff}, std::pair{"alpha", &Locks::alpha}}) {
        auto* box = new QCheckBox(lock == &Locks::alpha ? "α" : name);
        describeControl(*box, QString("tuning-keep-") + name, QString("Keep the ") + name,
                        "Tuning leaves this setting as it is, and chooses the others.");
        connect(box, &QCheckBox::clicked, this, [this, lock = lock](bool kept) {
            document().edit("lock", [&](Scenario& scenario) { scenario.locks.*lock = kept; });
        });
        locks_.emplace_back(box, lock);
        row->addWidget(box);
    }
    row->addStretch(1);
    return row;
}

QWidget* TuningView::frameRow() {
    frameRow_ = new QWidget;
    auto* row = new QHBoxLayout(frameRow_);
    row->setContentsMargins(0, 0, 0, 0);
    overFrames_ = new QCheckBox("over frames");
    describeControl(*overFrames_, "tuning-frames", "Measure several frames",
                    "The worst of these frames must meet the target, with a margin for their scatter.");
    connect(overFrames_, &QCheckBox::toggled, this, &TuningView::passFrames);
    row->addWidget(overFrames_);
    constexpr std::array names{"first", "last", "step"};
    constexpr std::array prefixes{"from ", "to ", "step "};
    for (std::size_t index = 0; index < names.size(); ++index) {
        QSpinBox* field = frameFields_[index] = new QSpinBox;
        describeControl(*field, QString("tuning-frames-") + names[index], QString("Frames, ") + names[index],
                        "Frames count from 0.");
        field->setPrefix(prefixes[index]);
        connect(field, &QSpinBox::valueChanged, this, &TuningView::passFrames);
        row->addWidget(field, 1);
    }
    return frameRow_;
}

void TuningView::passFrames() {
    const bool several = frameCount_ > 1 && overFrames_->isChecked();
    for (QSpinBox* field : frameFields_)
        field->setEnabled(several);
    const FrameRange range{frameFields_[0]->value(), frameFields_[1]->value(), frameFields_[2]->value()};
    session_.setFrames(several ? std::optional(range) : std::nullopt);
}

void TuningView::showFrames() {
    const std::size_t count = document().frameCount().value_or(1);
    frameRow_->setVisible(count > 1 && session_.measures());
    if (std::exchange(frameCount_, count) == count)
        return;
    // About five frames of the second half, which is the more likely to be in equilibrium.
    const int last = static_cast<int>(count) - 1;
    const int step = std::max(1, last / 8);
    const std::array values{std::max(0, last - 4 * step), last, step};
    for (std::size_t index = 0; index < values.size(); ++index) {
        frameFields_[index]->setRange(index == 2 ? 1 : 0, std::max(last, 1));
        frameFields_[index]->setValue(values[index]);
    }
    overFrames_->setChecked(false);
    passFrames();
}

void TuningView::showSettings(const TuningReport& report) {
    settings_ = report.tuning.all();
    const Scenario& scenario = document().scenario();
    table_->setColumnCount(static_cast<int>(settings_.size()));
    table_->clearSelection();
    int column = 0;
    for (const Setting& setting : settings_) {
        const QString heading = toQt(setting.distinction).replace(' ', '\n');
        table_->setHorizontalHeaderItem(column, new QTableWidgetItem(heading));
        int row = 0;
        for (const QString& text : settingCells(setting, report.estimate.divisor())) {
            auto* item = new QTableWidgetItem(text);
            item->setTextAlignment(Qt::AlignCenter);
            table_->setItem(row++, column, item);
        }
        if (withSetting(scenario, setting) == scenario)
            table_->selectColumn(column);
        ++column;
    }
    table_->setRowHidden(measuredSettingRow, report.measuredSystems == 0);
    table_->resizeRowsToContents();
    table_->setFixedHeight(table_->horizontalHeader()->sizeHint().height() +
                           table_->verticalHeader()->length() + 2 * table_->frameWidth());
}

void TuningView::refresh() {
    const EstimateReport& estimate = *document().estimate();
    const Scenario& scenario = document().scenario();
    const double usual = usualTargetOf(estimate);
    target_->setLogarithmicRange(1e-6 * usual, 1e3 * usual);
    target_->setUnit(scenario.relative ? "relative" : toQt(estimate.errorUnit()));
    target_->setValue(scenario.target.value_or(usual));
    for (const auto& [box, lock] : locks_)
        box->setChecked(scenario.locks.*lock);
    showFrames();

    const TuningReport* report = session_.report();
    table_->setVisible(report != nullptr);
    table_->setEnabled(session_.reportIsCurrent() && !session_.busy());
    QStringList notes;
    if (report) {
        showSettings(*report);
        for (const std::string& warning : report->estimate.warnings)
            notes << toQt(warning);
    }
    notes_->setText(notes.join("\n\n"));
    if (session_.busy())
        summary_->setText("Tuning…");
    else if (!session_.refusal().isEmpty())
        summary_->setText(session_.refusal());
    else if (!report)
        summary_->setText("Press Tune to find them.");
    else if (!session_.reportIsCurrent())
        summary_->setText("These were found for another target, scheme or engine. Press Tune again.");
    else
        summary_->setText(toQt(report->summary()));
}

Figure TuningView::figure() {
    return widgetFigure("tuned settings", *this, [this] {
        DataTable numbers{{"setting", "mesh", "order", "cutoff", "alpha", "estimated", "measured", "seconds"},
                          {}};
        const TuningReport* report = session_.report();
        if (!report)
            return numbers;
        const double divisor = report->estimate.divisor();
        for (const Setting& setting : settings_)
            numbers.rows.push_back(
                {toQt(setting.distinction), toQt(formatMeshSize(setting.method.mesh)), setting.method.order,
                 setting.method.cutoff, setting.alpha, setting.total / divisor,
                 setting.measuredTotal ? QVariant(*setting.measuredTotal / divisor) : QVariant(),
                 setting.cost.total()});
        return numbers;
    });
}

} // namespace p3m::gui
