#pragma once

#include "app/gui/widgets/text.h"
#include "core/reports/estimate_report.h"

namespace p3m::gui {

// For View::setSlabCaveat().
inline constexpr const char* paddedCellCaveat = "The slab's padded cell is taken as periodic here.";
inline constexpr const char* spreadOutCaveat =
    "Shown for the periodic case, with the slab's charges spread over its padded cell.";

/// "0.04%", "5.6%", "100%".
inline QString percentText(double share) {
    return numberText(100 * share, share < 0.995 ? 2 : 3) + "%";
}

/// Two digits of any size: "1.3", "51000".
inline QString factorText(double factor) {
    return numberText(QString::number(factor, 'g', 2).toDouble(), 2);
}

/// "+1", "−0.85".
inline QString chargeText(double charge) {
    return (charge < 0 ? "−" : "+") + numberText(std::abs(charge));
}

inline QString lengthUnitOf(const EstimateReport& report) {
    return toQt(unitsOf(report.system.units).length);
}

inline QString waveNumberLabel(const EstimateReport& report) {
    return "Wave number k (1/" + lengthUnitOf(report) + ")";
}

} // namespace p3m::gui
