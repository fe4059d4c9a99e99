#include "app/gui/controls/control_strip.h"

#include "app/gui/widgets/slider_field.h"

#include <QGridLayout>

#include <algorithm>
#include <utility>

namespace p3m::gui {
namespace {

QWidget* rowOf(QWidget& control) {
    QWidget* parent = control.parentWidget();
    return parent->objectName() == control.objectName() + "-row" ? parent : &control;
}

/// A widget hides when it gets another parent. This leaves it as its owner has set it.
template <class Move>
void keepingVisibility(QWidget& widget, const Move& move) {
    const bool hidden = widget.isHidden() && widget.testAttribute(Qt::WA_WState_ExplicitShowHide);
    move();
    widget.setHidden(hidden);
}

} // namespace

ControlStrip::ControlStrip(Qt::Orientation orientation)
    : grid_(new QGridLayout(this)), upright_(orientation == Qt::Vertical) {
    setAutoFillBackground(!upright_);
    setBackgroundRole(QPalette::Window);
    grid_->setContentsMargins(upright_ ? QMargins() : QMargins(20, 9, 20, 9));
    grid_->setHorizontalSpacing(28);
    hide();
}

void ControlStrip::borrow(const std::vector<QWidget*>& controls) {
    if (std::ranges::equal(controls, loans_, {}, {}, &Loan::control))
        return;
    for (const Loan& loan : std::exchange(loans_, {})) {
        grid_->removeWidget(loan.row);
        keepingVisibility(*loan.row, [&] {
            delete loan.placeholder->parentWidget()->layout()->replaceWidget(loan.placeholder, loan.row);
        });
        delete loan.placeholder;
    }
    constexpr int mostColumns = 4;
    const int count = static_cast<int>(controls.size());
    // A slider alone is not to span the whole stage.
    const int columns = upright_ ? 1 : count > mostColumns ? 3 : std::max(count, 2);
    for (int column = 0; column < mostColumns; ++column)
        grid_->setColumnStretch(column, column < columns ? 1 : 0);
    for (QWidget* control : controls) {
        const int place = static_cast<int>(loans_.size());
        const Loan loan{control, rowOf(*control), new QWidget};
        keepingVisibility(*loan.row, [&] {
            delete loan.row->parentWidget()->layout()->replaceWidget(loan.row, loan.placeholder);
            grid_->addWidget(loan.row, place / columns, place % columns,
                             qobject_cast<SliderField*>(control) ? Qt::Alignment() : Qt::AlignLeft);
        });
        loan.placeholder->hide();
        loans_.push_back(loan);
    }
    setVisible(count > 0);
}

} // namespace p3m::gui
