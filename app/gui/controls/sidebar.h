#pragma once

#include "app/gui/document/document.h"

#include <QWidget>

class QScrollArea;

namespace p3m::gui {

class Section;

/// The controls on the left: sections that scroll, over Validate, Tune and the progress of long work.
class Sidebar : public QWidget {
public:
    Sidebar(Document& document, const std::function<void()>& tune, const std::function<void()>& chooseFile);

    /// Opens the section that holds the control, if any does, and scrolls to it. A section that it opened
    /// for an earlier control folds away again.
    void reveal(QWidget& control);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    QScrollArea* scroller_;
    Section* revealed_ = nullptr; ///< opened by reveal(), and not by the user
};

} // namespace p3m::gui
