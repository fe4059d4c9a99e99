#pragma once

#include <QFont>
#include <QPainterPath>

namespace p3m::gui {

/// A piece of a formula as outlines. Its baseline starts at the origin.
struct MathBox {
    QPainterPath outline;
    double width = 0;
    double ascent = 0;
    double descent = 0;
};

/// Lays out one line in a small part of TeX's notation, `size` pixels to the em:
/// `a^{b}_{c}`, `\frac{a}{b}`, `\sqrt{a}`, `\sum_{a}^{b}`, `\left( a \right)` with ( [ or |,
/// `\text{upright}`,
/// `\bold{k}`, and `~` for a space. Every other character stands for itself, and letters are italic.
MathBox typeset(QStringView formula, double size);

/// A number in that notation: 0.85, or 6.7×10^{−6}.
QString mathNumber(double value, int significantDigits = 4);

} // namespace p3m::gui
