#pragma once

#include "app/gui/document/document.h"

#include <QWidget>

class QScrollArea;

namespace p3m::gui {

/// The controls on the left: sections that scroll, over Validate, the tuner and the progress of long work.
class Sidebar : public QWidget {
public:
    Sidebar(Document& document, std::unique_ptr<QWidget> tuningBar, const std::function<void()>& chooseFile);

    /// Opens the section that holds the control, if any does, and scrolls to it.
    void reveal(QWidget& control);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    QScrollArea* scroller_;
};

} // namespace p3m::gui
