#pragma once

#include "app/gui/plots/error_series.h"
#include "app/gui/plots/figure.h"

#include <QWidget>

namespace p3m::gui {

class LegendChip;

/// The legend under the ΔF plot. It reads each curve out at the α marker, toggles it, and manages the pins.
class LegendBar : public QWidget {
public:
    /// The Tab key reaches it after `plot`.
    LegendBar(Document& document, QWidget& plot);

private:
    void refresh();
    void activate(const LegendChip& chip);
    void showPinMenu(const LegendChip& chip, std::size_t pin);

    Document& document_;
    QWidget& plot_;
    std::vector<LegendChip*> chips_;
};

/// The figure with the shown entries and a caption under it, so that it stands alone on a slide.
Figure withLegend(Figure figure, std::vector<LegendEntry> entries, const QString& caption);

} // namespace p3m::gui
