#pragma once

#include "app/gui/document/document.h"
#include "core/output/verdict.h"

#include <QWidget>

class QPushButton;
class QToolButton;

namespace p3m::gui {

/// The result in words, above the plot: a headline, and one more line with a button that takes its advice.
/// Its height does not depend on the words, so that the plot holds still.
class VerdictPanel : public QWidget {
public:
    /// `tune` presses Tune.
    VerdictPanel(Document& document, std::function<void(TuningBasis)> tune);

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    void refresh();
    void arrange();
    void takeAdvice();
    void showDetails();
    /// The headline, the warnings and the details, a line each.
    QStringList lines() const;

    Document& document_;
    std::function<void(TuningBasis)> tune_;
    Verdict verdict_;
    QStringList warnings_;
    QString headline_;
    QString remark_; ///< the line under the headline
    bool remarkWarns_ = false;
    bool awaitsSnapshot_ = false; ///< so the advice may be for earlier settings
    QRect headlineBox_;
    QRect remarkBox_;
    QPushButton* act_;
    QToolButton* details_;
};

} // namespace p3m::gui
