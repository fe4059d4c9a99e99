#include "app/gui/views/choose/check_answer.h"

#include "app/gui/jobs/window_words.h"
#include "app/gui/widgets/text.h"
#include "app/gui/widgets/theme.h"
#include "core/output/check_details.h"
#include "core/output/check_summary.h"
#include "core/output/notes.h"

#include <QFontDatabase>
#include <QTextTable>

namespace p3m::gui {

namespace {

/// Adds a row to the table, or starts one at the cursor.
QTextTable* withRow(QTextTable* table, const QStringList& cells, QTextCharFormat letters,
                    QTextCursor& cursor) {
    if (table == nullptr) {
        QTextTableFormat format;
        format.setBorder(0);
        format.setCellSpacing(0);
        format.setCellPadding(1);
        format.setTopMargin(6);
        format.setWidth(QTextLength(QTextLength::PercentageLength, 100));
        table = cursor.insertTable(1, static_cast<int>(cells.size()), format);
    } else {
        table->appendRows(1);
    }
    for (int column = 0; column < cells.size(); ++column) {
        letters.setForeground(column == 0 || cells.front().isEmpty() ? theme().mutedInk() : theme().ink());
        table->cellAt(table->rows() - 1, column).firstCursorPosition().insertText(cells[column], letters);
    }
    return table;
}

} // namespace

CheckAnswer::CheckAnswer() {
    describeControl(*this, "check-answer", "The answer of the check", {});
    setReadOnly(true);
    setTabChangesFocus(true);
    setFrameShape(QFrame::NoFrame);
    document()->setDocumentMargin(0);
    whenThemed(this, [this] { typeset(); });
}

void CheckAnswer::showReport(const CheckReport& report, bool withDetails) {
    const CheckSummary summary = summaryOf(report);
    Paragraphs paragraphs;
    const auto add = [&](Style style, const std::string& text) {
        if (!text.empty())
            paragraphs.emplace_back(style, style == Style::row    ? toQt(text)
                                           : style == Style::code ? toQt(text).trimmed()
                                                                  : inWindowWords(text));
    };
    const Grade grade = report.isUnsound ? Grade::coarse : summary.grade.value_or(Grade::marginal);
    add(grade == Grade::fine       ? Style::fine
        : grade == Grade::marginal ? Style::marginal
                                   : Style::coarse,
        "● " + summary.title);
    add(Style::body, summary.headline);
    add(Style::note, summary.run);
    add(Style::row, report.proposed ? "\tnow\tproposed" : "");
    for (const CheckSummary::Row& row : summary.table)
        add(Style::row, row.label + '\t' + row.now + '\t' + row.proposed);
    for (const CheckSummary::Change& change : summary.changes) {
        add(Style::heading, change.replaces.empty() ? "" : "Replace");
        for (const std::string& line : change.replaces)
            add(Style::code, line);
        add(Style::heading, change.replaces.empty() ? "Paste these lines" : "with these lines");
        add(Style::code, change.lines);
    }
    add(Style::heading, summary.betterAlpha.empty() ? "" : "A better α");
    add(Style::body, summary.betterAlpha);
    add(Style::code, summary.alphaLine);
    for (const Note& note : summary.notes)
        if (const Urgency urgency = urgencyOf(note.kind); withDetails || urgency != Urgency::low)
            add(urgency == Urgency::high ? Style::caution : Style::note,
                (urgency == Urgency::high ? "⚠ " : "") + describe(note));
    if (withDetails) {
        add(Style::heading, "Details");
        for (const auto& texts : {detailsOf(report), describeStages(report), describeTrials(report)})
            for (const std::string& text : texts)
                add(Style::note, text);
    }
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
    QTextTable* table = nullptr;
    for (const auto& [style, text] : paragraphs_) {
        const bool isGrade = style == Style::fine || style == Style::marginal || style == Style::coarse;
        QTextBlockFormat block;
        QTextCharFormat letters;
        block.setTopMargin(style == Style::heading ? 8 : style == Style::code ? 0 : 4);
        letters.setFont(theme().font(isGrade               ? 1.4
                                     : style == Style::row ? 0.92
                                                           : 1,
                                     isGrade || style == Style::heading));
        letters.setForeground(style == Style::note                                  ? theme().mutedInk()
                              : style == Style::caution || style == Style::marginal ? theme().caution()
                              : style == Style::fine                                ? theme().good()
                              : style == Style::coarse ? theme().colour(Role::positive)
                                                       : theme().ink());
        if (style == Style::row) {
            table = withRow(table, text.split('\t'), letters, cursor);
            continue;
        }
        if (style == Style::code) {
            QFont fixed = QFontDatabase::systemFont(QFontDatabase::FixedFont);
            fixed.setPointSizeF(theme().font(0.88).pointSizeF());
            letters.setFont(fixed);
            block.setBackground(theme().panel());
            block.setLeftMargin(16); // a line that wraps hangs, so that it is not taken for two
            block.setTextIndent(-16);
        }
        cursor.movePosition(QTextCursor::End);
        if (cursor.atStart() || std::exchange(table, nullptr) != nullptr)
            cursor.setBlockFormat(block);
        else
            cursor.insertBlock(block);
        cursor.insertText(text, letters);
    }
    moveCursor(QTextCursor::Start);
}

} // namespace p3m::gui
