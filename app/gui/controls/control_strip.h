#pragma once

#include <QWidget>

#include <vector>

class QGridLayout;

namespace p3m::gui {

/// The few controls of a lesson, or of presentation mode. They are the sidebar's own, borrowed for as long.
class ControlStrip : public QWidget {
public:
    /// An upright one is a bare column.
    explicit ControlStrip(Qt::Orientation orientation = Qt::Horizontal);

    /// Gives back what it has, and takes these, each with its label. Without any it hides.
    void borrow(const std::vector<QWidget*>& controls);

private:
    struct Loan {
        QWidget* control;
        QWidget* row;
        QWidget* placeholder; ///< keeps the row's place in its own layout
    };

    std::vector<Loan> loans_;
    QGridLayout* grid_;
    bool upright_;
};

} // namespace p3m::gui
