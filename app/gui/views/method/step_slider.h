#pragma once

#include <QSlider>

namespace p3m::gui {

/// A slider over a few named steps, drawn as stations on a line. Click one, drag along them, or use the
/// arrows.
class StepSlider : public QSlider {
public:
    explicit StepSlider(QStringList labels);

    QSize sizeHint() const override;
    QSize minimumSizeHint() const override { return sizeHint(); }

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override { mouseMoveEvent(event); }
    void mouseMoveEvent(QMouseEvent* event) override;

private:
    QStringList labels_;
};

} // namespace p3m::gui
