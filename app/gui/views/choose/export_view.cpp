#include "app/gui/views/choose/export_view.h"

#include "app/gui/jobs/window_words.h"
#include "app/gui/widgets/text.h"
#include "app/gui/widgets/theme.h"

#include <QApplication>
#include <QBoxLayout>
#include <QClipboard>
#include <QComboBox>
#include <QFontDatabase>
#include <QLabel>
#include <QPlainTextEdit>
#include <QPushButton>

namespace p3m::gui {

ExportView::ExportView(Document& document, TuningSession& session)
    : View(document,
           {"engine-input", "Lines", ViewGroup::choosing,
            "Lines that fix α, mesh, order and cutoff, so that the engine does not tune them again."}),
      session_(session), engines_(new QComboBox), copy_(new QPushButton("Copy")), lines_(new QPlainTextEdit),
      remarks_(plainLabel()), useNearest_(new QPushButton("Use the nearest setting, and copy")) {
    describeControl(*engines_, "export-engine", "Engine to write for",
                    "The program that these lines are for.");
    describeControl(*copy_, "export-copy", "Copy the lines", "Puts the lines on the clipboard.");
    describeControl(*lines_, "export-lines", "Input lines", "In the engine's own syntax and units.");
    describeControl(*useNearest_, "export-nearest", "Use the nearest setting, and copy",
                    "Chooses this engine, and changes only what it objects to. Undo takes it back.");
    remarks_->setObjectName("export-remarks");
    for (const Engine choice : allEngines)
        engines_->addItem(toQt(titleOf(choice)));
    lines_->setReadOnly(true);
    lines_->setTabChangesFocus(true);
    useNearest_->hide();

    auto* heading = new QHBoxLayout;
    heading->addWidget(engines_, 1);
    heading->addWidget(copy_);
    body()->addLayout(heading);
    body()->addWidget(lines_, 100);
    body()->addWidget(remarks_);
    body()->addWidget(useNearest_, 0, Qt::AlignLeft);
    body()->addStretch(1);

    connect(engines_, &QComboBox::currentIndexChanged, this, &ExportView::invalidate);
    connect(&document, &Document::validationChanged, this, &ExportView::invalidate);
    connect(copy_, &QPushButton::clicked, this, [this] { copyFor(engine()); });
    connect(useNearest_, &QPushButton::clicked, this, [this, &document] {
        if (!nearest_ || !document.estimateIsCurrent() || jobs().busy())
            return;
        if (document.scenario().target) {
            retuneFor(engine());
            return;
        }
        copy_->setEnabled(true);
        copy_->setFocus();
        copiesNext_ = document.edit("engine", [this](Scenario& scenario) {
            scenario.method = nearest_->method;
            scenario.alpha = nearest_->alpha;
        });
    });
    connect(&session, &TuningSession::changed, this, [this] {
        if (awaitsTuning_)
            invalidate();
    });
    connect(&jobs(), &JobRunner::failed, this, [this] { present({}); });
    whenThemed(this, [this] {
        QFont font = QFontDatabase::systemFont(QFontDatabase::FixedFont);
        font.setPointSizeF(theme().font(0.9).pointSizeF());
        lines_->setFont(font);
        lines_->setMaximumHeight(24 * QFontMetrics(font).lineSpacing());
        QPalette colours = lines_->palette();
        colours.setColor(QPalette::Base, theme().panel());
        colours.setColor(QPalette::Text, theme().ink());
        lines_->setPalette(colours);
    });
}

Engine ExportView::engine() const {
    return allEngines.at(static_cast<std::size_t>(engines_->currentIndex()));
}

void ExportView::copyFor(Engine engine) {
    followedEngine_ = document().scenario().method.engine;
    engines_->setCurrentIndex(static_cast<int>(engine));
    copiesNext_ = true;
    jobs().cancel();
    // What was tuned for another scheme or influence function is not the answer for this engine.
    if (session_.settingsAreTuned() && document().scenario().method.engine != engine)
        retuneFor(engine);
    document().showView(info().id);
    invalidate();
}

void ExportView::retuneFor(Engine engine) {
    copiesNext_ = false;
    present({.remarks = {"Tuning again, for what " + std::string(titleOf(engine)) + " can run…"}});
    session_.tuneFor(engine);
    copiesNext_ = awaitsTuning_ = session_.busy();
    invalidate();
}

void ExportView::refresh() {
    if (!document().estimateIsCurrent() || (awaitsTuning_ && session_.busy()))
        return;
    // Lines that were not tuned must not be copied in place of those that were asked for.
    if (std::exchange(awaitsTuning_, false) && !session_.settingsAreTuned()) {
        copiesNext_ = false;
        present({.remarks = {"Nothing was copied, since tuning did not finish.",
                             session_.refusal().toStdString()}});
        return;
    }
    const auto chosen = document().scenario().method.engine;
    if (std::exchange(followedEngine_, chosen) != chosen && chosen)
        engines_->setCurrentIndex(static_cast<int>(*chosen));
    const TuningReport* report = session_.report();
    jobs().request(
        [bench = document().workbench(), shown = document().estimate(), engine = engine(),
         tuned = report ? std::optional(*report) : std::nullopt,
         measured = document().validationIsCurrent() ? document().validation() : nullptr](const Job& job) {
            return offerExport(*bench, *shown, engine, tuned, measured.get(), job);
        },
        [this,
         asked = document().stamp(std::pair(document().scenario(), engine()))](const ExportOffer& outcome) {
            // Lines for settings that have changed since must never reach the clipboard.
            if (asked == document().stamp(std::pair(document().scenario(), engine())))
                present(outcome);
        });
}

void ExportView::present(const ExportOffer& outcome) {
    const bool exported = !outcome.lines.empty();
    QStringList remarks;
    for (const std::string& remark : outcome.remarks)
        remarks << inWindowWords(remark);
    lines_->setPlainText(toQt(outcome.lines));
    lines_->setVisible(exported);
    copy_->setEnabled(exported);
    remarks_->setText(remarks.join("\n\n"));
    nearest_ = outcome.nearest;
    useNearest_->setText(document().scenario().target ? "Tune for this engine, and copy"
                                                      : "Use the nearest setting, and copy");
    useNearest_->setVisible(nearest_.has_value());
    if (!std::exchange(copiesNext_, false))
        return;
    if (exported) {
        copy();
    } else {
        document().announce("Nothing was copied: " + toQt(titleOf(engine())) + " would not run this setting");
        useNearest_->setFocus();
    }
}

void ExportView::copy() {
    QApplication::clipboard()->setText(lines_->toPlainText());
    document().announce("Copied the lines for " + toQt(titleOf(engine())));
}

} // namespace p3m::gui
