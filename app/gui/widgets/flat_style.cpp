#include "app/gui/widgets/flat_style.h"

#include "app/gui/widgets/theme.h"

#include <QPainter>
#include <QStyleOption>

namespace p3m::gui {
namespace {

bool isPrimary(const QWidget* widget) {
    return widget && widget->isEnabled() && widget->property("primary").toBool();
}

bool showsKeyboardFocus(const QStyleOption& option) {
    return option.state.testFlags(QStyle::State_HasFocus | QStyle::State_KeyboardFocusChange);
}

QColor controlEdge() {
    return blend(theme().rule(), theme().mutedInk(), 0.25);
}

void drawButtonFace(const QStyleOption& option, QPainter& painter, const QWidget* widget) {
    const bool hovered = option.state.testFlags(QStyle::State_MouseOver | QStyle::State_Enabled);
    const bool on = option.state.testFlag(QStyle::State_On);
    const bool flat = option.state.testFlag(QStyle::State_AutoRaise);
    QColor fill = flat ? theme().panel() : option.palette.button().color();
    QColor edge = flat ? Qt::transparent : controlEdge();
    if (isPrimary(widget))
        fill = edge = theme().accent();
    else if (widget && widget->property("inviting").toBool())
        fill = edge = blend(theme().paper(), theme().accent(), 0.14);
    else if (on)
        fill = blend(fill, theme().accent(), 0.18);
    const double pressure = option.state.testFlag(QStyle::State_Sunken) && !on ? 0.14 : hovered ? 0.07 : 0;
    if (showsKeyboardFocus(option))
        drawRoundedBox(painter, option.rect, fill, isPrimary(widget) ? theme().ink() : theme().accent(), 2);
    else if (!flat || on || pressure > 0)
        drawRoundedBox(painter, option.rect, blend(fill, theme().ink(), pressure), edge);
}

void drawCheckMark(const QStyleOption& option, QPainter& painter) {
    const bool on = option.state.testFlag(QStyle::State_On);
    const QColor tint = option.state.testFlag(QStyle::State_Enabled) ? theme().accent() : controlEdge();
    const QRectF box = option.rect;
    drawRoundedBox(painter, box, on ? tint : theme().paper(),
                   on ? tint : blend(controlEdge(), theme().ink(), 0.25));
    if (!on)
        return;
    const auto at = [&](double x, double y) { return box.topLeft() + QPointF(x, y) * box.width(); };
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(theme().paper(), box.width() / 8, Qt::SolidLine, Qt::RoundCap));
    painter.drawPolyline(QPolygonF{at(0.26, 0.52), at(0.43, 0.69), at(0.75, 0.33)});
    painter.restore();
}

} // namespace

void drawRoundedBox(QPainter& painter, const QRectF& box, const QColor& fill, const QColor& edge,
                    double edgeWidth) {
    const double inset = edgeWidth / 2;
    const double radius = std::min({4.5, box.height() / 4, box.width() / 2});
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(edge.alpha() == 0 ? QPen(Qt::NoPen) : QPen(edge, edgeWidth));
    painter.setBrush(fill.alpha() == 0 ? QBrush() : fill);
    painter.drawRoundedRect(box.adjusted(inset, inset, -inset, -inset), radius, radius);
    painter.restore();
}

FlatStyle::FlatStyle() : QProxyStyle("Fusion") {}

void FlatStyle::drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                              const QWidget* widget) const {
    switch (element) {
    case PE_PanelButtonCommand:
    case PE_PanelButtonTool:
        drawButtonFace(*option, *painter, widget);
        break;
    case PE_PanelLineEdit:
        if (const auto* frame = qstyleoption_cast<const QStyleOptionFrame*>(option);
            frame && frame->lineWidth > 0)
            drawRoundedBox(*painter, option->rect, option->palette.base().color(),
                           option->state.testFlag(State_HasFocus) ? theme().accent() : controlEdge());
        else
            QProxyStyle::drawPrimitive(element, option, painter, widget);
        break;
    case PE_Frame:
        painter->save();
        painter->setPen(option->state.testFlag(State_HasFocus) ? theme().accent() : controlEdge());
        painter->drawRect(option->rect.adjusted(0, 0, -1, -1));
        painter->restore();
        break;
    case PE_IndicatorCheckBox:
        drawCheckMark(*option, *painter);
        break;
    case PE_FrameFocusRect:
        if (widget && widget->inherits("QCheckBox") && option->state.testFlag(State_KeyboardFocusChange))
            drawRoundedBox(*painter, option->rect, Qt::transparent, theme().accent(), 1.5);
        else if (!widget || !widget->inherits("QAbstractButton"))
            QProxyStyle::drawPrimitive(element, option, painter, widget);
        break;
    default:
        QProxyStyle::drawPrimitive(element, option, painter, widget);
    }
}

void FlatStyle::drawControl(ControlElement element, const QStyleOption* option, QPainter* painter,
                            const QWidget* widget) const {
    if (const auto* button = qstyleoption_cast<const QStyleOptionButton*>(option);
        button && element == CE_PushButtonLabel && isPrimary(widget)) {
        QStyleOptionButton inverted = *button;
        inverted.palette.setColor(QPalette::ButtonText, theme().paper());
        QProxyStyle::drawControl(element, &inverted, painter, widget);
    } else if (const auto* bar = qstyleoption_cast<const QStyleOptionProgressBar*>(option);
               bar && element == CE_ProgressBar && !bar->textVisible) {
        QRectF track(bar->rect.left(), bar->rect.center().y() - 2, bar->rect.width(), 6);
        drawRoundedBox(*painter, track, controlEdge(), Qt::transparent);
        track.setWidth(track.width() * std::max(0, bar->progress) / std::max(1, bar->maximum));
        drawRoundedBox(*painter, track, theme().accent(), Qt::transparent);
    } else if (element == CE_Splitter) {
        painter->fillRect(option->rect, theme().rule());
    } else {
        QProxyStyle::drawControl(element, option, painter, widget);
    }
}

void FlatStyle::drawComplexControl(ComplexControl control, const QStyleOptionComplex* option,
                                   QPainter* painter, const QWidget* widget) const {
    const auto* slider = qstyleoption_cast<const QStyleOptionSlider*>(option);
    if (control == CC_Slider && slider && slider->orientation == Qt::Horizontal) {
        drawSlider(*slider, *painter, widget);
        return;
    }
    if (control == CC_ScrollBar) {
        const QRect handle = subControlRect(control, option, SC_ScrollBarSlider, widget);
        const double strength = option->state.testFlag(State_MouseOver) ? 0.8 : 0.45;
        painter->fillRect(option->rect, theme().panel());
        drawRoundedBox(*painter, handle.adjusted(2, 2, -2, -2),
                       blend(theme().panel(), theme().mutedInk(), strength), Qt::transparent, 0);
        return;
    }
    if (control == CC_ToolButton && showsKeyboardFocus(*option))
        drawButtonFace(*option, *painter, widget); // Qt gives a flat button no face of its own
    QProxyStyle::drawComplexControl(control, option, painter, widget);
}

void FlatStyle::drawSlider(const QStyleOptionSlider& option, QPainter& painter, const QWidget* widget) const {
    const QRectF handle = subControlRect(CC_Slider, &option, SC_SliderHandle, widget);
    const QPointF centre(handle.center().x(), QRectF(option.rect).center().y());
    const QColor tint = option.state.testFlag(State_Enabled) ? theme().accent() : controlEdge();
    const double radius = handle.width() / 2;
    QRectF track(option.rect.left() + 2, centre.y() - 2, option.rect.width() - 4, 4);
    drawRoundedBox(painter, track, controlEdge(), Qt::transparent, 0);
    track.setRight(centre.x());
    drawRoundedBox(painter, track, tint, Qt::transparent, 0);
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    if (option.state.testFlag(State_HasFocus)) {
        painter.setBrush(showsKeyboardFocus(option) ? theme().ink() : withOpacity(tint, 0.3));
        painter.drawEllipse(centre, radius, radius);
    }
    painter.setBrush(tint);
    painter.drawEllipse(centre, radius - 2.5, radius - 2.5);
    painter.restore();
}

int FlatStyle::pixelMetric(PixelMetric metric, const QStyleOption* option, const QWidget* widget) const {
    if (metric == PM_SliderLength || metric == PM_SliderThickness)
        return theme().scaled(19);
    if (metric == PM_ScrollBarExtent)
        return 10;
    if (metric == PM_IndicatorWidth || metric == PM_IndicatorHeight)
        return theme().scaled(15);
    return QProxyStyle::pixelMetric(metric, option, widget);
}

int FlatStyle::styleHint(StyleHint hint, const QStyleOption* option, const QWidget* widget,
                         QStyleHintReturn* answer) const {
    switch (hint) {
    case SH_Slider_AbsoluteSetButtons:
        return Qt::LeftButton;
    case SH_EtchDisabledText:
    case SH_DialogButtonBox_ButtonsHaveIcons:
        return 0;
    default:
        return QProxyStyle::styleHint(hint, option, widget, answer);
    }
}

QSize FlatStyle::sizeFromContents(ContentsType type, const QStyleOption* option, const QSize& contents,
                                  const QWidget* widget) const {
    const QSize size = QProxyStyle::sizeFromContents(type, option, contents, widget);
    return type == CT_PushButton ? size + QSize(8, 2) : size;
}

} // namespace p3m::gui
