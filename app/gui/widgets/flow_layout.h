#pragma once

#include <QLayout>
#include <QWidget>

#include <memory>
#include <vector>

namespace p3m::gui {

/// Sets its items like words: from left to right, and on to the next line.
class FlowLayout : public QLayout {
public:
    explicit FlowLayout(QWidget* parent = nullptr) : QLayout(parent) {}

    void addItem(QLayoutItem* item) override { items_.emplace_back(item); }
    int count() const override { return static_cast<int>(items_.size()); }
    QLayoutItem* itemAt(int index) const override;
    QLayoutItem* takeAt(int index) override;
    Qt::Orientations expandingDirections() const override { return {}; }
    bool hasHeightForWidth() const override { return true; }
    int heightForWidth(int width) const override { return arrange({0, 0, width, 0}, false); }
    QSize sizeHint() const override { return {0, heightForWidth(QWIDGETSIZE_MAX)}; }
    void setGeometry(const QRect& area) override;

private:
    int arrange(const QRect& area, bool moves) const;

    std::vector<std::unique_ptr<QLayoutItem>> items_;
};

} // namespace p3m::gui
