#include "app/gui/views/choose/answer_text.h"

#include "app/gui/jobs/window_words.h"
#include "app/gui/widgets/text.h"
#include "app/gui/widgets/theme.h"

#include <QFontDatabase>
#include <QScrollBar>
#include <QTextTable>
#include <algorithm>

namespace p3m::gui {

AnswerText::AnswerText() {
    describeControl(*this, "check-answer", "Now and proposed, and the lines", {});
    setReadOnly(true);
    setTabChangesFocus(true);
    setFrameShape(QFrame::NoFrame);
    document()->setDocumentMargin(0);
    whenThemed(this, [this] { typeset(); });
}

void AnswerText::setBrief(const Brief& brief, bool withDetails) {
    brief_ = brief;
    withDetails_ = withDetails;
    typeset();
}

void AnswerText::setStale(bool stale) {
    if (std::exchange(stale_, stale) != stale)
        typeset();
}

QColor AnswerText::colourOr(const QColor& colour) const {
    return stale_ ? blend(theme().mutedInk(), theme().paper(), 0.35) : colour;
}

void AnswerText::addTable(QTextCursor& cursor) const {
    const bool proposes =
        std::ranges::any_of(brief_.table, [](const CheckSummary::Row& row) { return !row.proposed.empty(); });
    QTextTableFormat format;
    format.setBorder(0);
    format.setCellSpacing(0);
    format.setCellPadding(3);
    format.setBottomMargin(14);
    format.setColumnWidthConstraints({QTextLength(QTextLength::PercentageLength, 48),
                                      QTextLength(QTextLength::PercentageLength, 25),
                                      QTextLength(QTextLength::PercentageLength, 27)});
    std::vector<CheckSummary::Row> rows = brief_.table;
    rows.insert(rows.begin(), {"", "now", proposes ? "proposed" : ""});
    QTextTable* table = cursor.insertTable(static_cast<int>(rows.size()), 3, format);
    for (int row = 0; row < table->rows(); ++row) {
        const CheckSummary::Row& cells = rows[static_cast<std::size_t>(row)];
        int column = 0;
        for (const auto& [text, colour] :
             {std::pair{cells.label, theme().mutedInk()}, std::pair{cells.now, theme().ink()},
              std::pair{cells.proposed, theme().good()}}) {
            QTextCharFormat letters;
            letters.setFont(theme().font(1, row == 0));
            letters.setForeground(colourOr(colour));
            table->cellAt(row, column++).firstCursorPosition().insertText(toQt(text), letters);
        }
    }
    cursor.movePosition(QTextCursor::End);
}

void AnswerText::typeset() {
    const int place = verticalScrollBar()->value();
    clear();
    QTextCursor cursor(document());
    cursor.beginEditBlock();
    if (!brief_.table.empty())
        addTable(cursor);
    const auto addWords = [&](const QString& text, const QColor& colour, int gap) {
        QTextBlockFormat block;
        block.setTopMargin(gap);
        QTextCharFormat letters;
        letters.setFont(theme().font());
        letters.setForeground(colourOr(colour));
        cursor.insertBlock(block);
        cursor.insertText(text, letters);
    };
    const auto addCode = [&](const QString& text, const QColor& tint) {
        QFont fixed = QFontDatabase::systemFont(QFontDatabase::FixedFont);
        fixed.setPointSizeF(theme().font(0.9).pointSizeF());
        QTextBlockFormat block;
        block.setBackground(blend(theme().paper(), colourOr(tint), 0.13));
        block.setLeftMargin(28); // a line that wraps hangs, so that it is not taken for two
        block.setTextIndent(-28);
        QTextCharFormat letters;
        letters.setFont(fixed);
        letters.setForeground(colourOr(theme().ink()));
        cursor.insertBlock(block);
        cursor.insertText(text, letters);
    };
    using Kind = Brief::Line::Kind;
    for (const auto& [kind, text] : brief_.diff) {
        if (kind == Kind::place)
            addWords(toQt(text), theme().mutedInk(), 2);
        else if (kind == Kind::kept)
            addCode("  " + toQt(text), theme().mutedInk());
        else
            addCode((kind == Kind::added ? "+ " : "− ") + toQt(text),
                    kind == Kind::added ? theme().good() : theme().bad());
    }
    for (const std::string& caution : brief_.cautions)
        addWords("⚠ " + inWindowWords(caution), theme().caution(), 8);
    for (std::size_t index = 0; withDetails_ && index < brief_.details.size(); ++index) {
        const bool warns = index < brief_.laterWarnings;
        addWords((warns ? "⚠ " : "") + inWindowWords(brief_.details[index]),
                 warns ? theme().caution() : theme().ink(), index == 0 ? 14 : 5);
    }
    if (withDetails_ && !brief_.lines.empty()) {
        addWords("What is copied", theme().mutedInk(), 8);
        for (const QString& line : toQt(brief_.lines).trimmed().split('\n'))
            addCode(line, theme().mutedInk());
    }
    cursor.endEditBlock();
    verticalScrollBar()->setValue(place);
}

} // namespace p3m::gui
