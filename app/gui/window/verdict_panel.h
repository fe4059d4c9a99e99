#pragma once

#include "app/gui/document/document.h"
#include "core/study/verdict.h"

#include <QWidget>

class QToolButton;

namespace p3m::gui {

/// The result in words, above the plot. It shows as many whole sentences as fit a few lines, and keeps its
/// height during a drag so that the plot holds still.
class VerdictPanel : public QWidget {
public:
    explicit VerdictPanel(Document& document);

    /// The headline, the details and the warnings, a line each.
    QString text() const;

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    struct Sentence {
        QString text;
        bool warns = false;
        QRect box; ///< null if it does not fit
    };

    void refresh();
    void arrange();

    Document& document_;
    Verdict::Tone tone_ = Verdict::Tone::neutral;
    Sentence headline_;
    std::vector<Sentence> sentences_;
    QToolButton* more_;
};

} // namespace p3m::gui
