#pragma once

#include "app/gui/views/choose/tuning_session.h"
#include "app/gui/views/base/view.h"

class QCheckBox;
class QLineEdit;
class QMenu;
class QPushButton;
class QTableWidget;

namespace p3m::gui {

/// Both the sidebar and the view have one.
QPushButton* tuneButton(TuningSession& session, const QString& objectName);

/// What tuning is asked, and the settings that it found.
class TuningView : public View {
    Q_OBJECT

public:
    TuningView(Document& document, TuningSession& session, QMenu& copyMenu);
    Figure figure() override;

protected:
    void refresh() override;
    void resizeEvent(QResizeEvent* event) override;

private:
    QWidget* frameRow();
    void showFrames();
    void showRequest();
    void fitTable();
    void showSettings(const TuningReport& report);

    TuningSession& session_;
    QLabel* request_;
    QWidget* frameRow_ = nullptr;
    QCheckBox* overFrames_ = nullptr;
    QLineEdit* frames_ = nullptr;
    QLabel* summary_;
    QTableWidget* table_;
    QLabel* notes_;
    std::vector<Setting> settings_; ///< the table's columns
};

} // namespace p3m::gui
