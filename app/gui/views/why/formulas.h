#pragma once

#include "app/gui/widgets/theme.h"
#include "core/reports/estimate_report.h"

#include <QStringList>

namespace p3m::gui {

/// One quantity, in the notation of typeset(): its symbol, its formula, the same with numbers, and its value.
struct Equation {
    QString symbol;
    QString formula;
    QString withNumbers; ///< empty for a sum that is too long to write out
    double value = 0;
};

/// The equations behind one curve of the ΔF plot. The last gives its absolute error.
struct CurveFormula {
    QString title;
    Role role;
    std::vector<Equation> equations;
    QString note; ///< plain text that explains the symbols
};

/// At the report's chosen α. The values are the report's own, and the text only states how they arise.
std::vector<CurveFormula> formulasOf(const EstimateReport& report);

} // namespace p3m::gui
