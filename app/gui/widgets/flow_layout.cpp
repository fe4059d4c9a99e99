#include "app/gui/widgets/flow_layout.h"

namespace p3m::gui {

QLayoutItem* FlowLayout::itemAt(int index) const {
    return index >= 0 && index < count() ? items_[static_cast<std::size_t>(index)].get() : nullptr;
}

QLayoutItem* FlowLayout::takeAt(int index) {
    if (!itemAt(index))
        return nullptr;
    QLayoutItem* item = items_[static_cast<std::size_t>(index)].release();
    items_.erase(items_.begin() + index);
    return item;
}

void FlowLayout::setGeometry(const QRect& area) {
    QLayout::setGeometry(area);
    arrange(area, true);
}

int FlowLayout::arrange(const QRect& area, bool moves) const {
    const QRect inside = area.marginsRemoved(contentsMargins());
    QPoint next = inside.topLeft();
    int lineHeight = 0;
    for (const auto& item : items_) {
        if (item->isEmpty())
            continue;
        const QSize size = item->sizeHint().boundedTo({inside.width(), QWIDGETSIZE_MAX});
        if (next.x() + size.width() > inside.right() + 1 && lineHeight > 0) {
            next = {inside.left(), next.y() + lineHeight};
            lineHeight = 0;
        }
        if (moves)
            item->setGeometry({next, size});
        next.rx() += size.width() + spacing();
        lineHeight = std::max(lineHeight, size.height());
    }
    return next.y() + lineHeight + contentsMargins().bottom() - area.top();
}

} // namespace p3m::gui
