#pragma once

#include "app/gui/views/choose/tuning_session.h"
#include "app/gui/views/base/view.h"
#include "core/reports/export_report.h"

class QComboBox;
class QPlainTextEdit;
class QPushButton;

namespace p3m::gui {

/// The current setting as an engine's input lines, or why the engine would not run it.
class ExportView : public View {
    Q_OBJECT

public:
    ExportView(Document& document, TuningSession& session);

    /// Comes to the front, and copies the lines unless the engine objects. Tuned settings are first tuned for
    /// it.
    void copyFor(Engine engine);

protected:
    void refresh() override;

private:
    Engine engine() const;
    /// Copies once that is done.
    void retuneFor(Engine engine);
    void present(const ExportOffer& outcome);
    void copy();

    TuningSession& session_;
    QComboBox* engines_;
    QPushButton* copy_;
    QPlainTextEdit* lines_;
    QLabel* remarks_;
    QPushButton* useNearest_;
    std::optional<Scenario> nearest_;
    std::optional<Engine> followedEngine_;
    bool copiesNext_ = false;
    bool awaitsTuning_ = false;
};

} // namespace p3m::gui
