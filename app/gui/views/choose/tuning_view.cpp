#include "app/gui/views/choose/tuning_view.h"

#include "app/gui/jobs/window_words.h"
#include "app/gui/widgets/card.h"
#include "app/gui/widgets/text.h"
#include "app/gui/widgets/theme.h"
#include "core/output/notes.h"
#include "core/output/tuning_words.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QHeaderView>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QTableWidget>

namespace p3m::gui {
namespace {

/// What the table shows of a setting. The CSV has the same.
struct SettingFact {
    QString title;
    QString column;
    QVariant value; ///< null where it does not apply
    QString text;
};

std::vector<SettingFact> settingFacts(const Setting& setting, const EstimateReport& estimate) {
    const auto number = [](const QString& title, const QString& column, std::optional<double> value,
                           int digits = 4) {
        return value ? SettingFact{title, column, *value, numberText(*value, digits)}
                     : SettingFact{title, column};
    };
    const auto force = [&](const QString& title, const QString& column, std::optional<double> error) {
        return number(title, column, error ? std::optional(*error / estimate.divisor()) : error, 3);
    };
    const Method& method = setting.method;
    const QString mesh = toQt(formatMeshSize(method.mesh));
    std::vector<SettingFact> facts{
        {"mesh", "mesh", mesh, QString(mesh).replace(',', " ×\n")},
        {"order", "order", method.order, QString::number(method.order)},
        number("cutoff", "cutoff", method.cutoff),
        number("α", "alpha", setting.alpha),
        force(hasStructure(estimate.scenario.system) ? "ΔF, if random" : "ΔF, est.", "estimated",
              setting.total),
        force("ΔF, meas.", "measured", setting.measuredTotal)};
    if (setting.snapshotTotal)
        facts.push_back(force("ΔF, snapshot", "snapshot", setting.snapshotTotal));
    if (const auto& outcome = setting.quantity) {
        const QString symbol = errorSymbolOf(estimate.scenario.quantity);
        facts.push_back(number(symbol + (outcome->isMeasured ? ", meas." : ", est."),
                               toQt(nameOf(estimate.scenario.quantity)), outcome->error, 3));
        facts.push_back(number(symbol + ", bound", "bound", outcome->bound, 3));
    }
    if (method.slab) {
        facts.push_back(number("slab factor", "slab", method.slab->factor));
        facts.push_back(number("ELC up to", "elc", method.slab->elcWaveNumber));
    }
    facts.push_back(
        {"step time", "seconds", setting.cost.total(), toQt(formatSeconds(setting.cost.total()))});
    return facts;
}

QTableWidget* createSettingTable() {
    auto* table = new QTableWidget;
    describeControl(
        *table, "tuned-settings", "Settings that meet the target",
        "Click a column, or press Enter on it, to use that setting. The time is modelled on LAMMPS on "
        "one core. A coarser mesh suits many nodes, and a shorter cutoff suits a dense system.");
    table->setEditTriggers(QAbstractItemView::NoEditTriggers);
    table->setSelectionBehavior(QAbstractItemView::SelectColumns);
    table->setSelectionMode(QAbstractItemView::SingleSelection);
    table->setTabKeyNavigation(false);
    table->setShowGrid(false);
    table->horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    table->horizontalHeader()->setHighlightSections(false);
    table->verticalHeader()->setSectionResizeMode(QHeaderView::ResizeToContents);
    table->verticalHeader()->setHighlightSections(false);
    table->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    return table;
}

QCheckBox* measuredSwitch(TuningSession& session) {
    auto* box = new QCheckBox("Measure each candidate");
    describeControl(*box, "tuning-measured", "Tune on the measured error",
                    "Checks each proposal against exact Ewald forces. It takes longer, and is surer than "
                    "any estimate.");
    QObject::connect(box, &QCheckBox::toggled, &session, &TuningSession::setMeasures);
    QObject::connect(&session, &TuningSession::changed, box,
                     [box, &session] { box->setChecked(session.measures()); });
    return box;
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

TuningView::TuningView(Document& document, TuningSession& session, QMenu& copyMenu)
    : View(document,
           {"tuning", "Tune", ViewGroup::choosing,
            "The cheapest settings whose error meets the target. A padlock keeps a setting as it is."}),
      session_(session), request_(plainLabel()), summary_(plainLabel()), table_(createSettingTable()),
      notes_(noteLabel()) {
    request_->setObjectName("tuning-request");
    summary_->setObjectName("tuning-summary");
    notes_->setObjectName("tuning-notes");
    auto* actionRow = new QHBoxLayout;
    actionRow->addWidget(tuneButton(session, "tuning-start"));
    actionRow->addWidget(measuredSwitch(session), 1);
    QPushButton* copy = pushButton("copy-for", "Copy for an engine…",
                                   "Copies input lines that make an engine run these settings.");
    copy->setMenu(&copyMenu);

    QVBoxLayout* rows = body();
    rows->addWidget(request_);
    rows->addLayout(actionRow);
    rows->addWidget(frameRow());
    rows->addWidget(summary_);
    rows->addWidget(table_);
    rows->addWidget(copy, 0, Qt::AlignLeft);
    rows->addWidget(notes_);
    rows->addStretch(1);

    const auto adoptColumn = [this, &document](int column) {
        adoptSetting(document, "alternative", Setting(settings_.at(static_cast<std::size_t>(column))));
    };
    connect(table_, &QTableWidget::cellClicked, this, [=](int, int column) { adoptColumn(column); });
    connect(table_, &QTableWidget::cellActivated, this, [=](int, int column) { adoptColumn(column); });
    connect(table_->horizontalHeader(), &QHeaderView::sectionClicked, this, adoptColumn);
    connect(&session, &TuningSession::changed, this, &TuningView::invalidate);
    whenThemed(this, [this] { invalidate(); });
}

QWidget* TuningView::frameRow() {
    frameRow_ = new QWidget;
    overFrames_ = new QCheckBox("Over the frames");
    frames_ = new QLineEdit;
    describeControl(
        *overFrames_, "tuning-over-frames", "Tune on several frames",
        "The worst of these frames must meet the target, and if measured with a margin for their scatter. "
        "Validate averages them too.");
    describeControl(*frames_, "tuning-frames", "Frames to tune on",
                    "FIRST:LAST:STEP, from 0. The last frame is -1.");
    frames_->setPlaceholderText("first:last:step");
    auto* row = new QHBoxLayout(frameRow_);
    row->setContentsMargins(0, 0, 0, 0);
    row->addWidget(overFrames_);
    row->addWidget(frames_, 1);

    connect(overFrames_, &QCheckBox::clicked, this, [this](bool several) {
        // Five frames of the second half, which is the more likely to be in equilibrium.
        const auto last = static_cast<std::int64_t>(document().frameCount().value_or(1)) - 1;
        const std::int64_t step = std::max<std::int64_t>(1, last / 8);
        const FrameRange range{std::max<std::int64_t>(0, last - 4 * step), last, step};
        document().edit("frames", [&](Scenario& scenario) {
            scenario.frames = several ? std::optional(range) : std::nullopt;
        });
    });
    connect(frames_, &QLineEdit::editingFinished, this, [this] {
        if (!frames_->isModified())
            return;
        frames_->setModified(false);
        const std::string text = frames_->text().trimmed().toStdString();
        document().edit("frames", [&](Scenario& scenario) {
            scenario.frames = text.empty() ? std::nullopt : std::optional(parseFrameRange(text));
        });
        invalidate();
    });
    return frameRow_;
}

void TuningView::showFrames() {
    const std::optional<FrameRange>& range = document().scenario().frames;
    frameRow_->setVisible(document().frameCount() > 1U);
    overFrames_->setChecked(range.has_value());
    if (!frames_->isModified())
        frames_->setText(range ? QString("%1:%2:%3").arg(range->first).arg(range->last).arg(range->step)
                               : QString());
}

void TuningView::showRequest() {
    const EstimateReport& estimate = *document().estimate();
    const Scenario& scenario = estimate.scenario;
    QStringList lines{QString("Target: %1 %2%3")
                          .arg(numberText(scenario.target.value_or(usualTargetOf(estimate))),
                               toQt(estimate.targetUnit()), scenario.target ? "" : " by default"),
                      "Locked: " + toQt(describe(scenario.locks))};
    if (const auto kept = keptCutoffOf(scenario, estimate.system))
        lines << "Cutoff: kept at " + numberText(kept->value, 4) + ", since it belongs to the force field";
    if (scenario.method.engine)
        lines << "Engine: " + toQt(titleOf(*scenario.method.engine));
    request_->setText(lines.join('\n'));
}

void TuningView::showSettings(const TuningReport& report) {
    settings_ = report.tuning.all();
    const Scenario& scenario = document().scenario();
    table_->setColumnCount(static_cast<int>(settings_.size()));
    table_->clearSelection();
    int column = 0;
    for (const Setting& setting : settings_) {
        const QString heading = toQt(nameOf(setting.distinction)).replace(' ', '\n');
        table_->setHorizontalHeaderItem(column, new QTableWidgetItem(heading));
        int row = 0;
        const std::vector<SettingFact> facts = settingFacts(setting, report.estimate);
        table_->setRowCount(static_cast<int>(facts.size()));
        for (const SettingFact& fact : facts) {
            auto* item = new QTableWidgetItem(fact.text);
            item->setTextAlignment(Qt::AlignCenter);
            table_->setVerticalHeaderItem(row, new QTableWidgetItem(fact.title));
            table_->setRowHidden(row, fact.value.isNull());
            table_->setItem(row++, column, item);
        }
        if (withSetting(scenario, setting) == scenario)
            table_->selectColumn(column);
        ++column;
    }
    fitTable();
}

/// Shrinks the text rather than cut off a number.
void TuningView::fitTable() {
    const auto widthIn = [this](const QFont& font) {
        const auto widest = [metrics = QFontMetrics(font)](const QStringList& texts) {
            int width = 0;
            for (const QString& text : texts)
                width = std::max(width, metrics.size(0, text).width());
            return width + 12;
        };
        QStringList texts{"cheapest"};
        for (const QTableWidgetItem* item : table_->findItems({}, Qt::MatchContains))
            texts << (item ? item->text() : QString());
        QStringList titles;
        for (int row = 0; row < table_->rowCount(); ++row)
            titles << table_->verticalHeaderItem(row)->text();
        return widest(titles) + table_->columnCount() * widest(texts);
    };
    double size = 1;
    while (size > 0.6 && widthIn(theme().font(size)) > width() - 44)
        size -= 0.05;
    for (QWidget* part :
         std::array<QWidget*, 3>{table_, table_->horizontalHeader(), table_->verticalHeader()})
        part->setFont(theme().font(size));
    table_->resizeRowsToContents();
    table_->setFixedHeight(table_->horizontalHeader()->sizeHint().height() +
                           table_->verticalHeader()->length() + 2 * table_->frameWidth());
}

void TuningView::resizeEvent(QResizeEvent* event) {
    View::resizeEvent(event);
    invalidate();
}

void TuningView::refresh() {
    showRequest();
    showFrames();

    const TuningReport* report = session_.report();
    table_->setVisible(report != nullptr);
    table_->setEnabled(session_.reportIsCurrent() && !session_.busy());
    QStringList notes;
    if (report) {
        showSettings(*report);
        for (const Note& note : report->estimate.notes)
            notes << inWindowWords(describe(note));
    }
    notes_->setText(notes.join("\n\n"));
    if (session_.busy())
        summary_->setText("Tuning…");
    else if (!session_.refusal().isEmpty())
        summary_->setText(session_.refusal());
    else if (!report)
        summary_->setText("Set a target on the left, and press Tune.");
    else if (!session_.reportIsCurrent())
        summary_->setText("These were found for another target, scheme or engine. Press Tune again.");
    else
        summary_->setText(toQt(summaryOf(*report)));
}

Figure TuningView::figure() {
    return widgetFigure("tuned settings", *this, [this] {
        DataTable numbers;
        const TuningReport* report = session_.report();
        if (!report)
            return numbers;
        for (const Setting& setting : settings_) {
            numbers.columns = {"setting"};
            numbers.rows.push_back({toQt(nameOf(setting.distinction))});
            for (const SettingFact& fact : settingFacts(setting, report->estimate)) {
                numbers.columns << fact.column;
                numbers.rows.back() << fact.value;
            }
        }
        return numbers;
    });
}

} // namespace p3m::gui
