#pragma once

#include "app/gui/document/freshness.h"
#include "app/gui/jobs/job_runner.h"
#include "core/reports/estimate_report.h"

namespace p3m::gui {

class Document;

/// Adds, renames and removes a scenario's pins, and keeps their estimates up to date.
class PinBoard : public QObject {
    Q_OBJECT

public:
    explicit PinBoard(Document& document);

    /// Pins the current curve under a name that tells it from the other pins.
    void pinCurrent();
    void rename(std::size_t index, const QString& name);
    void remove(std::size_t index);
    /// Makes a pin's settings the current ones.
    void recall(std::size_t index);

    /// Null until it is computed. While the α range moves, it may be along the range before.
    std::shared_ptr<const EstimateReport> estimateOf(const Pin& pin) const;
    /// The pin as a scenario of its own.
    Scenario scenarioOf(const Pin& pin) const;
    /// Estimates the document's shownPins(), unless that is done.
    void update();

    JobRunner& runner() { return jobs_; }

signals:
    void changed();

private:
    /// Names the last pin by what tells it from the others, and those too unless a person has named them.
    void renameAutomatically(std::vector<Pin>& pins, const EstimateReport& ofLast) const;

    Document& document_;
    std::optional<Stamp<std::vector<Scenario>>> requested_;
    std::optional<Stamp<std::vector<Scenario>>> estimated_;
    std::vector<std::shared_ptr<const EstimateReport>> estimates_;
    JobRunner jobs_{std::chrono::milliseconds(100)};
};

} // namespace p3m::gui
