#pragma once

#include "app/gui/views/base/view.h"

#include <memory>

class QComboBox;
class QPushButton;
class QToolButton;

namespace p3m {
struct CheckReport;
}

namespace p3m::gui {

class CheckAnswer;

/// Checks the open run whenever its target changes. The run's settings become a pin, and the proposal the
/// current settings. Without a run, it invites one.
class CheckView : public View {
public:
    CheckView(Document& document, const std::function<void()>& chooseFile);

protected:
    void refresh() override;

private:
    /// The run's own settings, with what the user now asks of them.
    Scenario question() const;
    bool hasCurrentReport() const;
    void start();
    void adoptProposal();
    void display();
    void displayChoices(const Run& run);
    /// Opens the run again, with its own settings for these options.
    void reopen(const std::function<void(RunOptions&)>& change);

    std::optional<Stamp<Scenario>> asked_;
    std::shared_ptr<const CheckReport> report_; ///< null until `asked_` is answered
    QString refusal_;
    QWidget* invitation_;
    QComboBox* stage_;
    QComboBox* platform_;
    QToolButton* details_;
    CheckAnswer* answer_;
    QPushButton* copy_;
    QPushButton* showProposal_;
    QPushButton* again_;
};

} // namespace p3m::gui
