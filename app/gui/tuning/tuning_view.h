#pragma once

#include "app/gui/tuning/tuning_session.h"
#include "app/gui/widgets/view.h"

class QCheckBox;
class QPushButton;
class QSpinBox;
class QTableWidget;

namespace p3m::gui {

class SliderField;

/// Two controls that both the bar and the view have.
QPushButton* tuneButton(TuningSession& session, const QString& objectName);
QCheckBox* measuredSwitch(TuningSession& session, const QString& objectName, const QString& label);

/// What tuning is asked, and the settings that it found.
class TuningView : public View {
    Q_OBJECT

public:
    TuningView(Document& document, TuningSession& session);
    Figure figure() override;

protected:
    void refresh() override;

private:
    QLayout* lockRow();
    QWidget* frameRow();
    void passFrames();
    void showFrames();
    void showSettings(const TuningReport& report);

    TuningSession& session_;
    SliderField* target_;
    std::vector<std::pair<QCheckBox*, bool Locks::*>> locks_;
    QWidget* frameRow_ = nullptr;
    QCheckBox* overFrames_ = nullptr;
    std::array<QSpinBox*, 3> frameFields_{}; ///< first, last and step
    std::size_t frameCount_ = 0;
    QLabel* summary_;
    QTableWidget* table_;
    QLabel* notes_;
    std::vector<Setting> settings_; ///< the table's columns
};

} // namespace p3m::gui
