#include "app/gui/views/choose/check_answer.h"

#include "app/gui/jobs/window_words.h"
#include "app/gui/widgets/text.h"
#include "app/gui/widgets/theme.h"
#include "core/output/check_summary.h"
#include "core/output/notes.h"

#include <QFontDatabase>

namespace p3m::gui {

CheckAnswer::CheckAnswer() {
    describeControl(*this, "check-answer", "The answer of the check", {});
    setReadOnly(true);
    setTabChangesFocus(true);
    setFrameShape(QFrame::NoFrame);
    document()->setDocumentMargin(0);
    whenThemed(this, [this] { typeset(); });
}

void CheckAnswer::showReport(const CheckReport& report) {
    const CheckSummary summary = summaryOf(report);
    Paragraphs paragraphs;
    const auto add = [&](Style style, const std::string& text) {
        if (!text.empty())
            paragraphs.emplace_back(style, toQt(text).trimmed());
    };
    add(Style::advice, summary.advice);
    for (const std::string& sentence : summary.unmodelled)
        add(Style::caution, "⚠ " + sentence);
    add(report.proposed ? Style::pinHeading : Style::heading, "Your settings");
    add(Style::body, summary.error + " " + summary.belief);
    add(Style::body, summary.layers);
    add(Style::body, summary.quantities);
    add(Style::body, summary.target.empty() ? "" : "Target: " + summary.target);
    add(Style::note, summary.settings);
    if (report.proposed) {
        add(Style::heading, "Proposed");
        add(Style::body, summary.proposalError);
        add(Style::body, summary.proposalQuantities);
        add(Style::note, summary.proposal);
        add(Style::heading, summary.replaces.empty() ? "" : "Replace");
        for (const std::string& line : summary.replaces)
            add(Style::code, line);
        add(Style::heading, summary.replaces.empty() ? "Paste these lines" : "with these lines");
        add(Style::code, report.input.lines);
    }
    add(Style::heading, summary.betterAlpha.empty() ? "" : "A better α");
    add(Style::body, summary.betterAlpha);
    add(Style::code, summary.alphaLine);
    add(Style::heading, summary.usual.empty() ? "" : "What is usual");
    add(Style::note, summary.usual);
    add(Style::heading, "Notes");
    for (const Note& note : report.estimate.notes)
        if (note.kind != NoteKind::leftOut)
            paragraphs.emplace_back(Style::note, inWindowWords(describe(note)));
    showParagraphs(std::move(paragraphs));
}

void CheckAnswer::showNotice(const QString& notice) {
    showParagraphs({{Style::body, notice}});
}

/// The same text stays as it is, with its selection and its place.
void CheckAnswer::showParagraphs(Paragraphs paragraphs) {
    if (paragraphs == paragraphs_)
        return;
    paragraphs_ = std::move(paragraphs);
    typeset();
}

void CheckAnswer::typeset() {
    clear();
    QTextCursor cursor(document());
    for (const auto& [style, text] : paragraphs_) {
        const bool isHeading = style == Style::heading || style == Style::pinHeading;
        QTextBlockFormat block;
        QTextCharFormat letters;
        block.setTopMargin(isHeading ? 10 : style == Style::code ? 0 : 2);
        letters.setFont(theme().font(1, isHeading || style == Style::advice));
        letters.setForeground(style == Style::note         ? theme().mutedInk()
                              : style == Style::caution    ? theme().caution()
                              : style == Style::pinHeading ? theme().seriesColour(0)
                                                           : theme().ink());
        if (style == Style::code) {
            QFont fixed = QFontDatabase::systemFont(QFontDatabase::FixedFont);
            fixed.setPointSizeF(theme().font(0.88).pointSizeF());
            letters.setFont(fixed);
            block.setBackground(theme().panel());
            block.setLeftMargin(16); // a line that wraps hangs, so that it is not taken for two
            block.setTextIndent(-16);
        }
        if (cursor.atStart())
            cursor.setBlockFormat(block);
        else
            cursor.insertBlock(block);
        cursor.insertText(text, letters);
    }
    moveCursor(QTextCursor::Start);
}

} // namespace p3m::gui
