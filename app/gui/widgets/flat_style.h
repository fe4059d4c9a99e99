#pragma once

#include <QProxyStyle>
#include <QStyleOptionSlider>

namespace p3m::gui {

/// Fusion without its gradients, in the theme's colours. A button with the property "primary" is filled.
class FlatStyle : public QProxyStyle {
public:
    FlatStyle();

    void drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                       const QWidget* widget) const override;
    void drawControl(ControlElement element, const QStyleOption* option, QPainter* painter,
                     const QWidget* widget) const override;
    void drawComplexControl(ComplexControl control, const QStyleOptionComplex* option, QPainter* painter,
                            const QWidget* widget) const override;
    int pixelMetric(PixelMetric metric, const QStyleOption* option, const QWidget* widget) const override;
    int styleHint(StyleHint hint, const QStyleOption* option, const QWidget* widget,
                  QStyleHintReturn* answer) const override;
    QSize sizeFromContents(ContentsType type, const QStyleOption* option, const QSize& contents,
                           const QWidget* widget) const override;

private:
    void drawSlider(const QStyleOptionSlider& option, QPainter& painter, const QWidget* widget) const;
};

/// A rounded box, with a border unless `edge` is transparent.
void drawRoundedBox(QPainter& painter, const QRectF& box, const QColor& fill, const QColor& edge,
                    double edgeWidth = 1);

} // namespace p3m::gui
