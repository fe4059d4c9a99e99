#include "app/gui/widgets/theme.h"

#include "app/gui/widgets/flat_style.h"

#include <QApplication>
#include <QPalette>
#include <QToolTip>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace p3m::gui {
namespace {

QPalette paletteOf(const Theme& colours) {
    const QColor field = colours.dark() ? blend(colours.panel(), colours.ink(), 0.07) : colours.paper();
    QPalette palette(field, colours.panel());
    for (const auto role :
         {QPalette::WindowText, QPalette::Text, QPalette::ButtonText, QPalette::ToolTipText}) {
        palette.setColor(role, colours.ink());
        palette.setColor(QPalette::Disabled, role, blend(colours.panel(), colours.ink(), 0.42));
    }
    palette.setColor(QPalette::Base, colours.paper());
    palette.setColor(QPalette::AlternateBase, colours.panel());
    palette.setColor(QPalette::ToolTipBase, field);
    palette.setColor(QPalette::PlaceholderText, colours.mutedInk());
    palette.setColor(QPalette::Mid, colours.rule());
    palette.setColor(QPalette::Highlight, colours.accent());
    palette.setColor(QPalette::HighlightedText, colours.paper());
    palette.setColor(QPalette::Link, colours.accent());
    return palette;
}

} // namespace

void Theme::install() {
    if (std::exchange(installed_, true))
        return;
    dark_ = dark_ || QApplication::palette().window().color().lightness() < 128;
    if (const double desktop = QApplication::font().pointSizeF(); desktop > 12)
        basePointSize_ = desktop;
    QApplication::setStyle(new FlatStyle);
    apply();
}

void Theme::setDark(bool dark) {
    dark_ = dark;
    apply();
}

void Theme::setPresenting(bool presenting) {
    presenting_ = presenting;
    apply();
}

void Theme::setMagnification(double magnification) {
    if (std::exchange(magnification_, magnification) != magnification && presenting_)
        apply();
}

void Theme::apply() {
    QApplication::setPalette(paletteOf(*this));
    QToolTip::setPalette(QApplication::palette());
    QApplication::setFont(font());
    emit changed();
}

QFont Theme::font(double relativeSize, bool bold) const {
    QFont font = QApplication::font();
    font.setPointSizeF(basePointSize_ * relativeSize * (presenting_ ? magnification_ : 1));
    font.setBold(bold);
    return font;
}

QColor Theme::colour(Role role) const {
    switch (role) {
    case Role::positive:
        return pick(0xc2408f, 0xf08ac8);
    case Role::negative:
        return pick(0x008b8f, 0x3cc8cc);
    case Role::real:
        return pick(0xd55e00, 0xff8a47);
    case Role::reciprocal:
        return pick(0x0072b2, 0x4aa3e8);
    case Role::analytic:
        return pick(0x3fa4dd, 0xa5dbf7);
    case Role::total:
        return ink();
    case Role::ewald:
        return pick(0xb85c94, 0xe09ac2);
    case Role::snapshot:
        return pick(0x8f2ff0, 0xc58cff);
    case Role::layers:
        return pick(0x8c6d1f, 0xd2b06a);
    case Role::target:
        return good();
    case Role::marker:
        return pick(0xc98700, 0xf0c242);
    case Role::scatter:
    case Role::guide:
        break;
    }
    return mutedInk();
}

QPen Theme::pen(Role role) const {
    const auto styled = [&](double width, const QList<qreal>& dashes = {}) {
        QPen pen(colour(role), width * scale() * (presenting_ ? 1.2 : 1), Qt::SolidLine, Qt::FlatCap,
                 Qt::BevelJoin);
        if (!dashes.isEmpty())
            pen.setDashPattern(dashes);
        return pen;
    };
    switch (role) {
    case Role::real:
        return styled(2, {5, 2});
    case Role::reciprocal:
        return styled(2, {8, 1.5, 1.5, 1.5});
    case Role::analytic:
    case Role::scatter:
        return styled(2, {1.2, 1.8});
    case Role::total:
    case Role::snapshot:
        return styled(2.6);
    case Role::layers:
        return styled(2, {9, 3});
    case Role::ewald:
        return styled(2, {5, 1.5, 1, 1.5, 1, 1.5});
    case Role::target:
        return styled(1.6, {3, 2});
    case Role::guide:
        return styled(1.2, {4, 3});
    default:
        return styled(2);
    }
}

QColor Theme::seriesColour(int index) const {
    constexpr std::array<std::array<QRgb, 2>, 14> colours{{{0xc2408f, 0xf08ac8},
                                                           {0x009e73, 0x3ccfa0},
                                                           {0xd99400, 0xf0c242},
                                                           {0x5b3fa8, 0xa68cf0},
                                                           {0x7f9a00, 0xb4d334},
                                                           {0x7a4420, 0xc49a78},
                                                           {0x737b85, 0x9aa3ad},
                                                           {0x00a8b0, 0x1fa3a8},
                                                           {0xc01c3a, 0xf2566e},
                                                           {0xa68cf0, 0xd9ccff},
                                                           {0x1d5c36, 0x4c9a52},
                                                           {0xee8fb0, 0xffc9d6},
                                                           {0xab9660, 0xe6dcae},
                                                           {0x6b1d5a, 0xb950c8}}};
    const auto& [light, dark] = colours[static_cast<std::size_t>(index) % colours.size()];
    return pick(light, dark);
}

QColor Theme::sequential(double fraction) const {
    constexpr std::array<QRgb, 5> stops{0x440154, 0x3b528b, 0x21918c, 0x5ec962, 0xfde725}; // viridis
    const double place = (fraction > 0 ? std::min(fraction, 1.0) : 0) * (stops.size() - 1);
    const std::size_t below = std::min(static_cast<std::size_t>(place), stops.size() - 2);
    return blend(stops[below], stops[below + 1], place - static_cast<double>(below));
}

QColor Theme::paper() const {
    return pick(0xffffff, 0x16191e);
}
QColor Theme::panel() const {
    return pick(0xf4f5f7, 0x21252c);
}
QColor Theme::ink() const {
    return pick(0x1c2430, 0xe8ebef);
}
QColor Theme::mutedInk() const {
    return pick(0x5d6775, 0x9fa8b4);
}
QColor Theme::rule() const {
    return pick(0xdfe3e8, 0x343a44);
}
QColor Theme::shade() const {
    return withOpacity(mutedInk(), 0.11);
}
QColor Theme::accent() const {
    return pick(0x1f6fd0, 0x62a8f5);
}
QColor Theme::good() const {
    return pick(0x00855f, 0x3ccfa0);
}
QColor Theme::caution() const {
    return pick(0xb85400, 0xffa35c);
}

QColor Theme::bad() const {
    return pick(0xc01c3a, 0xff6b81);
}

Theme& theme() {
    static Theme shared;
    return shared;
}

void whenThemed(QObject* owner, const std::function<void()>& restyle) {
    restyle();
    QObject::connect(&theme(), &Theme::changed, owner, restyle);
}

QColor withOpacity(QColor colour, double opacity) {
    colour.setAlphaF(static_cast<float>(opacity));
    return colour;
}

QColor blend(const QColor& from, const QColor& to, double share) {
    const auto mix = [share](int first, int second) { return qRound(first + share * (second - first)); };
    return {mix(from.red(), to.red()), mix(from.green(), to.green()), mix(from.blue(), to.blue())};
}

} // namespace p3m::gui
