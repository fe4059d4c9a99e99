#include "app/gui/window/verdict_panel.h"

#include "app/gui/document/snapshot_estimator.h"
#include "app/gui/jobs/window_words.h"
#include "app/gui/widgets/card.h"
#include "app/gui/widgets/flat_style.h"
#include "app/gui/widgets/text.h"
#include "app/gui/widgets/theme.h"
#include "core/output/notes.h"
#include "core/reports/check/assessment.h"
#include "core/workbench/scenario_edits.h"

#include <QAction>
#include <QClipboard>
#include <QGuiApplication>
#include <QPainter>
#include <QPushButton>
#include <QTextEdit>
#include <QToolButton>

namespace p3m::gui {
namespace {

constexpr int verdictLeft = 26;
constexpr int verdictMargin = 9;

QFont headlineFont(int width) {
    return theme().font(width < theme().scaled(760) ? 1 : 1.15, true);
}

/// Keeps "α = 0.85/nm" and "1.1 ± 0.2" on one line.
QString unbroken(QString text) {
    return text.replace(" = ", "\u00a0=\u00a0").replace(" ± ", "\u00a0±\u00a0").replace('/', "/\u2060");
}

QString buttonTextOf(const Advice& advice) {
    if (advice.slabFactor)
        return "Widen the gap";
    switch (advice.step) {
    case Advice::Step::useAlpha:
        return "Use that α";
    case Advice::Step::measure:
    case Advice::Step::tune:
    case Advice::Step::tuneOnMeasurement:
        break;
    }
    return "Tune";
}

/// Drops words from the end until the text fits the box.
QString shortenedToFit(const QString& text, const QFontMetrics& metrics, const QRect& box) {
    QString shown = unbroken(text);
    for (qsizetype end = shown.size();
         end > 0 && metrics.boundingRect(box, Qt::TextWordWrap, shown).height() > box.height();) {
        end = std::max<qsizetype>(0, shown.lastIndexOf(' '));
        shown = shown.left(end) + "…";
    }
    return shown;
}

} // namespace

VerdictPanel::VerdictPanel(Document& document, std::function<void(TuningBasis)> tune)
    : document_(document), tune_(std::move(tune)),
      act_(pushButton("take-advice", "Use that α", "Takes the advice beside it.")),
      details_(flatButton("verdict-details", "Details",
                          "Shows the whole verdict, with its reasons and warnings.")) {
    setObjectName("verdict");
    setAccessibleName("Verdict");
    act_->setParent(this);
    details_->setParent(this);
    auto* copy = new QAction("&Copy the verdict", this);
    connect(copy, &QAction::triggered, this,
            [this] { QGuiApplication::clipboard()->setText(lines().join('\n')); });
    addAction(copy);
    setContextMenuPolicy(Qt::ActionsContextMenu);
    connect(act_, &QPushButton::clicked, this, &VerdictPanel::takeAdvice);
    connect(details_, &QToolButton::clicked, this, &VerdictPanel::showDetails);
    connect(&document, &Document::estimateChanged, this, &VerdictPanel::refresh);
    connect(&document, &Document::validationChanged, this, &VerdictPanel::refresh);
    connect(&document.snapshot(), &SnapshotEstimator::changed, this, &VerdictPanel::refresh);
    connect(&document, &Document::presentationChanged, this, &VerdictPanel::refresh);

    whenThemed(this, [this] { arrange(); });
}

QStringList VerdictPanel::lines() const {
    QStringList all = QStringList{toQt(verdict_.headline)} + warnings_;
    for (const std::string& detail : verdict_.details)
        all << toQt(detail);
    return all;
}

void VerdictPanel::refresh() {
    if (!document_.estimate())
        return;
    SnapshotEstimator& snapshot = document_.snapshot();
    const auto validation = document_.validationIsCurrent() ? document_.validation() : nullptr;
    const auto estimate =
        validation && !snapshot.isCurrent() ? document_.estimate() : snapshot.informedEstimate();
    verdict_ = validation ? verdictOf(*validation, *estimate) : verdictOf(*estimate);
    awaitsSnapshot_ = !validation && !snapshot.isCurrent() && snapshot.runner().busy();
    if (awaitsSnapshot_ && !estimate->snapshot)
        verdict_ = {.headline = "Estimating the error of this snapshot…"};
    warnings_.clear();
    for (const Note& note : validation ? validation->estimate.notes : estimate->notes)
        warnings_ << "⚠ " + inWindowWords(describe(note));
    if (verdict_.advice && verdict_.advice->step == Advice::Step::measure) // the Validate button gives that
        verdict_.advice.reset();
    // A newcomer can judge a share of the force, and not yet a number with a unit.
    const bool leadsWithShare =
        !verdict_.share.empty() && !verdict_.meetsTarget && !document_.exploration().lesson;
    headline_ = toQt(leadsWithShare ? "The error is " + verdict_.share + "." : verdict_.headline);
    if (const auto run = estimate->system.run(); run && keepsPlainEwald(estimate->scenario, *run))
        headline_ = "The run has no mesh. With this one: " + toQt(verdict_.headline);
    else if (document_.presentation().view == "check")
        headline_ = "Now: " + toQt(verdict_.headline);
    remarkWarns_ = !warnings_.isEmpty() && !verdict_.advice;
    remark_ = verdict_.advice                   ? toQt(verdict_.advice->reason)
              : leadsWithShare && !remarkWarns_ ? toQt(verdict_.headline)
                                                : lines().value(1);
    if (verdict_.advice) {
        act_->setText(buttonTextOf(*verdict_.advice));
        act_->setAccessibleName(act_->text());
    }
    details_->setText(warnings_.isEmpty() ? "Details" : "⚠ Details");
    setAccessibleDescription(lines().join('\n'));
    arrange();
}

void VerdictPanel::takeAdvice() {
    if (!verdict_.advice || !document_.estimateIsCurrent() || awaitsSnapshot_)
        return;
    const Advice advice = *verdict_.advice;
    if (advice.slabFactor)
        document_.edit("slab factor", [&](Scenario& scenario) {
            scenario = asSlab(scenario, document_.estimate()->system, advice.slabFactor);
        });

    else if (advice.step == Advice::Step::useAlpha)
        document_.edit("α", [&](Scenario& scenario) {
            scenario.alpha = advice.alpha;
            scenario.locks.alpha = false;
        });
    else
        tune_(advice.step == Advice::Step::tune ? TuningBasis::estimated : TuningBasis::measured);
}

void VerdictPanel::showDetails() {
    constexpr int margin = 12;
    // A QTextEdit that is itself the popup swallows the click outside, and the Esc, that would close it.
    auto* popup = new QWidget(this, Qt::Popup);
    popup->setAttribute(Qt::WA_DeleteOnClose);
    auto* text = new QTextEdit(popup);
    text->setObjectName("verdict-text");
    text->setReadOnly(true);
    text->document()->setDocumentMargin(margin);
    text->setPlainText(lines().mid(headline_ == lines().front() ? 1 : 0).join("\n\n"));
    text->setFocus();
    const int wide = std::min(width() - verdictLeft, theme().scaled(560));
    const QRect needed =
        fontMetrics().boundingRect({0, 0, wide - 3 * margin, 0}, Qt::TextWordWrap, text->toPlainText());
    text->resize(wide, std::min(needed.height() + 4 * margin, window()->height() * 2 / 3));
    popup->resize(text->size());
    popup->move(mapToGlobal(QPoint(width() - wide - verdictMargin, details_->geometry().bottom() + 2)));
    popup->show();
}

void VerdictPanel::arrange() {
    // A lesson asks its own question, which advice would give away, and a check gives advice of its own.
    const bool isBrief =
        document_.exploration().lesson || theme().presenting() || document_.presentation().view == "check";
    details_->setVisible(!theme().presenting());
    act_->resize(act_->sizeHint());
    details_->resize(details_->sizeHint());

    const int right = width() - verdictMargin;
    const QFontMetrics headline(headlineFont(width()));
    headlineBox_ =
        QRect(verdictLeft, verdictMargin,
              std::max(100, right - verdictLeft - (theme().presenting() ? 0 : details_->width())), 0);
    headlineBox_.setHeight(
        headline.boundingRect(headlineBox_, Qt::TextWordWrap, unbroken(headline_)).height());
    headlineBox_.setHeight(std::min(headlineBox_.height(), 2 * headline.lineSpacing() + 4));
    details_->move(right - details_->width(), verdictMargin + (headline.height() - details_->height()) / 2);

    const int top = headlineBox_.bottom() + 4;
    const int headlineLines = isBrief && width() >= theme().scaled(760) ? 1 : 2;
    setFixedHeight(verdictMargin + headlineLines * headline.lineSpacing() + 6 +
                   (isBrief ? 0 : act_->height()));
    // A headline that wraps takes room from the remark.
    const int room = isBrief ? 0 : std::min(height() - top, 2 * fontMetrics().lineSpacing() + 4);
    const bool acts = verdict_.advice && !remarkWarns_ && room >= act_->height();
    remarkBox_ = room < fontMetrics().height()
                     ? QRect()
                     : QRect(verdictLeft, top, right - verdictLeft - (acts ? act_->width() + 8 : 0), room);
    const int textWidth = fontMetrics().boundingRect(remarkBox_, Qt::TextWordWrap, unbroken(remark_)).width();
    act_->move(verdictLeft + std::min(textWidth, remarkBox_.width()) + 8, top + (room - act_->height()) / 2);
    act_->setVisible(acts);
    update();
}

void VerdictPanel::resizeEvent(QResizeEvent* /*event*/) {
    arrange();
}

void VerdictPanel::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    const QColor tint = verdict_.tone == Verdict::Tone::good      ? theme().good()
                        : verdict_.tone == Verdict::Tone::caution ? theme().caution()
                                                                  : theme().accent();
    const QRect headline = headlineBox_.intersected(rect());
    drawRoundedBox(painter, QRectF(13, headline.top(), 4, headline.height()), tint, Qt::transparent, 0);
    painter.setFont(headlineFont(width()));
    painter.setPen(verdict_.tone == Verdict::Tone::neutral ? theme().ink() : tint);
    painter.drawText(headline, Qt::TextWordWrap, shortenedToFit(headline_, painter.fontMetrics(), headline));
    if (remarkBox_.isNull())
        return;
    painter.setFont(theme().font());
    painter.setPen(remarkWarns_ ? theme().caution() : theme().mutedInk());
    painter.drawText(remarkBox_, Qt::TextWordWrap | (act_->isVisible() ? Qt::AlignVCenter : Qt::AlignTop),
                     shortenedToFit(remark_, painter.fontMetrics(), remarkBox_));
}

} // namespace p3m::gui
