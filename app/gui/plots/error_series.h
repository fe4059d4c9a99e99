#pragma once

#include "app/gui/widgets/theme.h"

#include <optional>
#include <vector>

namespace p3m::gui {

class Document;

/// One line or one set of points of the ΔF plot, in the units shown. An error with a sign is drawn as its
/// size.
struct ErrorSeries {
    QString curve; ///< one of curveNames
    QString label;
    Role role = Role::total;
    QColor colour;
    bool measured = false;
    bool faded = false; ///< out of date, or outside the range of its formula
    std::optional<std::size_t> pin;
    std::vector<double> alphas;
    std::vector<double> values;
    std::vector<double> uncertainties; ///< for a measured total
    bool isFaint = false;              ///< for random charges, beside the snapshot's own curves
};

/// An entry of the legend: a curve of the current settings, or a pin.
struct LegendEntry {
    ErrorSeries sample; ///< its style, without data
    QString help;
    bool shown = true;
    std::optional<double> value; ///< at the α marker
    bool isProposal = false;     ///< it is drawn like a pin, and cannot be removed
};

/// All that is shown, from the back to the front. The document must have an estimate.
std::vector<ErrorSeries> errorSeriesOf(const Document& document);
std::vector<LegendEntry> legendOf(const Document& document);
/// A pin is counted among Document::shownPins().
QColor pinColourOf(const Document& document, std::size_t pin);
/// What the legend gives for this pin.
std::optional<double> pinnedValueOf(const Document& document, std::size_t pin);
/// What the axis must hold: each total, estimated or measured, and the target. Some may be 0 or NaN.
std::vector<double> framedErrorsOf(const Document& document);
/// Why a curve is missing at the α marker; empty if none is.
QString absenceOf(const Document& document);
bool showsCurve(const Document& document, const QString& curve);
void toggleCurve(Document& document, const QString& curve);

QPen linePenOf(const ErrorSeries& series);

} // namespace p3m::gui
