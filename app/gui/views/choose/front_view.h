#pragma once

#include "app/gui/views/choose/map_view.h"

class QCPGraph;

namespace p3m::gui {

class Guide;
class Plot;

/// Accuracy against cost, with the settings that nothing beats on both.
class FrontView : public View {
    Q_OBJECT

public:
    explicit FrontView(Document& document);

protected:
    void refresh() override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    /// With the snapshot's error, where the front has that too.
    Setting currentSetting() const;
    bool isOfSnapshot() const { return !settings_.empty() && settings_.front().snapshotTotal; }
    QPointF placeOf(const Setting& setting) const;
    void showSettings(QCPGraph* graph, const std::vector<Setting>& settings) const;
    void draw();
    void labelOrders();
    std::optional<std::size_t> settingNear(QPointF pixel) const;
    void pointAt(std::optional<std::size_t> index);
    void adoptPointed();
    bool takeKey(int key);

    Plot* plot_;
    QCPGraph* beaten_;
    QCPGraph* unbeaten_;
    QCPGraph* current_;
    QCPGraph* pointer_;
    Guide* target_;
    QLabel* readOut_;
    std::optional<Stamp<Landscape>> requested_;
    CostFront front_;
    std::vector<Setting> settings_; ///< the unbeaten first
    std::optional<std::size_t> pointed_;
    QPointF pressed_;
};

} // namespace p3m::gui
