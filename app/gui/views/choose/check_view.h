#pragma once

#include "app/gui/views/base/view.h"

#include <memory>

class QPushButton;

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

    std::optional<Stamp<Scenario>> asked_;
    std::shared_ptr<const CheckReport> report_; ///< null until `asked_` is answered
    QString refusal_;
    QWidget* invitation_;
    CheckAnswer* answer_;
    QPushButton* copy_;
    QPushButton* showProposal_;
    QPushButton* again_;
};

} // namespace p3m::gui
