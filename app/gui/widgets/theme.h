#pragma once

#include <QColor>
#include <QFont>
#include <QObject>
#include <QPen>

#include <functional>

namespace p3m::gui {

/// What a line or a mark stands for. Each keeps its colour and dash everywhere. Most hues are Okabe
/// and Ito's, for colour-blind eyes.
enum class Role {
    real,       ///< the real-space part: vermilion, long dashes
    reciprocal, ///< the mesh part, and its full estimate: blue, dash and dot
    analytic,   ///< the analytic estimate: sky blue, dots
    total,      ///< both parts: ink, solid and bold
    ewald,      ///< the plain Ewald sum, or a plain alternative: purple, dash and two dots
    snapshot,   ///< the estimate for the charges as they lie: violet, solid and bold
    layers,     ///< what a slab's images leave: brown, very long dashes
    scatter,    ///< of the energy or the pressure between systems: grey, dots
    target,     ///< green, short dashes
    marker,     ///< what the user drags, and the current setting: amber, solid
    guide,      ///< a limit such as the cutoff, or an exact curve to compare with: grey, thin dashes
    positive,   ///< charges, and errors that have a sign
    negative,
};

/// The colours and sizes of everything drawn. Ask at each paint, or restyle in whenThemed().
class Theme : public QObject {
    Q_OBJECT

public:
    /// Installs the style, and takes light or dark and a larger font from the desktop. Later calls do
    /// nothing.
    void install();

    bool dark() const { return dark_; }
    bool presenting() const { return presenting_; }
    /// Both restyle the whole application.
    void setDark(bool dark);
    void setPresenting(bool presenting);
    /// By how much presentation mode enlarges text. The window sets what it has room for.
    void setMagnification(double magnification);
    /// Multiplies line widths and sizes in pixels: 1, or more in presentation mode. Fonts already include it.
    double scale() const { return (presenting_ ? magnification_ : 1) * basePointSize_ / 10; }
    int scaled(int pixels) const { return qRound(pixels * scale()); }
    QFont font(double relativeSize = 1, bool bold = false) const;

    QColor colour(Role role) const;
    QPen pen(Role role) const;
    /// For a family of curves, such as pins: fourteen colours, none of which the current curves have.
    QColor seriesColour(int index) const;
    /// A scale from low (0) to high (1) whose lightness rises evenly.
    QColor sequential(double fraction) const;
    QColor paper() const; ///< behind a plot
    QColor panel() const; ///< behind controls
    QColor ink() const;
    QColor mutedInk() const;
    QColor rule() const;  ///< grid lines and borders
    QColor shade() const; ///< translucent, for a region of a plot
    QColor accent() const;
    QColor good() const;
    QColor caution() const;
    QColor bad() const;

signals:
    void changed();

private:
    void apply();
    QColor pick(QRgb light, QRgb dark) const { return {dark_ ? dark : light}; }

    bool installed_ = false;
    bool dark_ = false;
    bool presenting_ = false;
    double magnification_ = 1.2;
    double basePointSize_ = 10;
};

Theme& theme();

/// Calls `restyle` now, and after each change of the theme for as long as `owner` lives.
void whenThemed(QObject* owner, const std::function<void()>& restyle);

QColor withOpacity(QColor colour, double opacity);
/// The opaque colour that lies this share of the way from one to the other.
QColor blend(const QColor& from, const QColor& to, double share);

} // namespace p3m::gui
