#pragma once

#include "app/gui/document/document.h"
#include "core/tune/cost.h"

#include <QWidget>

namespace p3m::gui {

/// The shares of a step's modelled time that the cutoff, the order and the mesh decide, and that time against
/// a run's own, or else against that of the settings as they were opened.
class CostBar : public QWidget {
public:
    explicit CostBar(Document& document);

    const Cost& cost() const { return cost_; }
    double relativeTime() const { return relativeTime_; }

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    void refresh();

    Document& document_;
    Cost cost_;
    std::optional<std::pair<Ensemble, Method>> opened_; ///< another system starts anew
    double relativeTime_ = 1;
    QString title_;
};

} // namespace p3m::gui
