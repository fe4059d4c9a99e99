#pragma once

#include "core/reports/check/check_report.h"

#include <QTextEdit>

namespace p3m::gui {

/// The answer of a check, as text to read and select. Nothing in it is taken for markup.
class CheckAnswer : public QTextEdit {
public:
    CheckAnswer();

    void showReport(const CheckReport& report, bool withDetails);
    void showNotice(const QString& notice);

    QSize minimumSizeHint() const override { return {200, 120}; }

private:
    /// A row has its cells between tabs.
    enum class Style { fine, marginal, coarse, heading, body, row, note, caution, code };
    using Paragraphs = std::vector<std::pair<Style, QString>>;

    void showParagraphs(Paragraphs paragraphs);
    void typeset();

    Paragraphs paragraphs_;
};

} // namespace p3m::gui
