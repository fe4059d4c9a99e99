#pragma once

#include "app/gui/document/document.h"
#include "core/reports/tuning_report.h"

namespace p3m::gui {

/// Runs Tune in the background, adopts its result, and keeps that with its alternatives.
class TuningSession : public QObject {
    Q_OBJECT

public:
    TuningSession(Document& document, QObject* parent);

    /// Without a target, it first sets one.
    void tune();
    /// Moves to settings that the engine accepts, and tunes among those. It leaves the view as it is.
    void tuneFor(Engine engine);
    /// The settings are among those that the last tuning found, and answer the current target.
    bool settingsAreTuned() const;
    bool measures() const { return measures_; }
    void setMeasures(bool measures);
    /// Null unless the last tuning succeeded, and was for the current system and quantity.
    const TuningReport* report() const;
    /// The report answers the current target, scheme and engine too.
    bool reportIsCurrent() const;
    /// Why the last tuning failed, until the scenario changes.
    const QString& refusal() const { return refusal_; }
    bool busy() const { return jobs_.busy(); }

signals:
    void changed();

private:
    void start();
    void finish(TuningReport report);

    Document& document_;
    bool measures_ = false;
    Stamp<Scenario> asked_; ///< the document's, when the report was asked for
    Stamp<Scenario> running_;
    std::optional<TuningReport> report_;
    QString refusal_;
    JobRunner jobs_;
};

/// Makes the setting the document's, as one undo step.
void adoptSetting(Document& document, const QString& step, const Setting& setting);

/// An absolute error as the estimate shows it, with its unit.
QString errorText(double error, const EstimateReport& estimate);
/// "Mesh 32, order 5, cutoff 4, α = 0.85: ΔF = …, about 1.2 ms a step."
QString settingText(const Setting& setting, const EstimateReport& estimate);

} // namespace p3m::gui
