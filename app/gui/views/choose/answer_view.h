#pragma once

#include "app/gui/views/base/view.h"
#include "core/output/brief.h"

class QCheckBox;
class QPushButton;
class QToolButton;

namespace p3m::gui {

class AnswerText;
class GradePanel;
class RunChoices;

/// The one answer for the document's scenario. "Now" is always what the sliders show. The proposal is drawn
/// beside it in the plot, and is no part of the scenario until Tune takes it.
class AnswerView : public View {
public:
    AnswerView(Document& document, const std::function<void()>& chooseFile);

    /// Comes to the front, and moves the sliders to the proposal. A system that is no run first gets a
    /// target.
    void tune(TuningBasis basis);
    void turnTo(const QString& formerId, Presentation& presentation) override;
    Figure figure() override;

protected:
    void refresh() override;
    void hideEvent(QHideEvent* event) override;

private:
    SettingsQuestion question() const;
    bool isAnswered() const { return answer_ && answered_ == document().stamp(question()); }
    bool isOfARun() const;
    /// Neither a run, a target nor an engine is there.
    bool invites() const;
    void start();
    void accept(SettingsAnswer answer, const Stamp<SettingsQuestion>& asked);
    void forget();
    void showInPlot();
    void display();

    std::optional<Stamp<SettingsQuestion>> asked_;
    std::optional<Stamp<SettingsQuestion>> answered_;
    std::shared_ptr<const ValidationReport> validation_; ///< that `asked_` was given
    std::optional<SettingsAnswer> answer_;               ///< the latest, which stays in grey until the next
    Brief brief_;
    std::optional<Scenario> toTune_; ///< as it was when Tune was pressed
    QString refusal_;

    RunChoices* choices_;
    QWidget* invitation_;
    QWidget* result_;
    GradePanel* grade_;
    AnswerText* text_;
    QCheckBox* measures_;
    QCheckBox* ownLines_;
    QPushButton* copy_;
    QToolButton* details_;
};

} // namespace p3m::gui
