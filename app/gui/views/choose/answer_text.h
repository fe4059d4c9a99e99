#pragma once

#include "core/output/brief.h"

#include <QTextEdit>

namespace p3m::gui {

/// The table, the diff and the details of an answer, to read and select. Nothing in it is taken for markup.
class AnswerText : public QTextEdit {
public:
    AnswerText();

    void setBrief(const Brief& brief, bool withDetails);
    /// What is out of date is grey.
    void setStale(bool stale);
    QSize minimumSizeHint() const override { return {200, 80}; }

private:
    void typeset();
    void addTable(QTextCursor& cursor) const;
    QColor colourOr(const QColor& colour) const;

    Brief brief_;
    bool withDetails_ = false;
    bool stale_ = false;
};

} // namespace p3m::gui
