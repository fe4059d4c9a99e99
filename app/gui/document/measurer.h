#pragma once

#include "app/gui/document/freshness.h"
#include "app/gui/jobs/job_runner.h"
#include "core/reports/validation_report.h"

namespace p3m::gui {

class Document;

/// What was measured of one curve.
struct MeasuredCurve {
    MeasuredCurve() = default;
    explicit MeasuredCurve(const ValidationReport& report);

    std::vector<MeasuredPoint> forces;        ///< in the order of α
    std::vector<QuantityMeasurement> amounts; ///< of the energy or the pressure, if that was asked for
    bool amountsHaveSigns = true;             ///< the rms over several systems has none
};

/// Runs Validate for the current settings and then for the pins, and keeps the points as they arrive. Of a
/// large system it first measures a sample, whose points the full ones then replace.
class Measurer : public QObject {
    Q_OBJECT

public:
    explicit Measurer(Document& document);

    /// Waits for the estimate of the latest edit, if that is under way.
    void validate();
    /// Presses Validate: the points then follow the sliders, until that is cancelled or they are cleared.
    void validateAndFollow();
    /// Cancels, and stops following.
    void stop();
    void clear();
    /// Measures again after each change: during a drag on a sample, and then in full.
    void setFollowing(bool following);
    bool following() const { return following_; }

    /// While a validation runs, what has arrived. Empty if it is about another quantity than the estimate.
    const MeasuredCurve& curve() const;
    const std::vector<MeasuredPoint>& points() const { return curve().forces; }
    bool pointsAreCurrent() const;
    /// They are for earlier settings, and no measurement that follows a drag is about to replace them.
    bool pointsAreStale() const { return !pointsAreCurrent() && !grace_.isActive(); }
    /// Some of the points are still those of a small sample.
    bool pointsArePreliminary() const { return isPreliminary_; }
    /// Empty if the pin is not measured.
    const MeasuredCurve& curveOf(const Pin& pin) const;
    std::span<const MeasuredPoint> pointsOf(const Pin& pin) const { return curveOf(pin).forces; }
    std::shared_ptr<const ValidationReport> report() const { return report_; }
    bool reportIsCurrent() const;
    JobRunner& runner() { return jobs_; }

signals:
    void pointsChanged();
    /// The report is new, or gone.
    void finished();

private:
    /// All that a measured curve depends on, but its α.
    struct Subject {
        SystemSettings system;
        Method method;
        int seeds; // GCC 12 refuses a default here, while Measurer is incomplete
        std::optional<FrameRange> frames;
        Quantity quantity;
        CutoffShift potential;
        bool operator==(const Subject&) const = default;
    };
    struct PinMeasurement {
        Stamp<Scenario> asked;
        MeasuredCurve curve;
    };

    struct Request {
        Stamp<Subject> subject;
        AlphaRange range;
        /// For the energy or the pressure, which are not known between the measured α.
        std::optional<double> alpha;
        bool isLivePreview; ///< see previewOf()
        bool operator==(const Request&) const = default;
    };

    /// Those of the latest estimate, which must exist.
    Stamp<Subject> presentSubject() const;
    Scenario presentScenario() const;
    Request presentRequest() const;
    bool isOf(const PinMeasurement& measured, const Pin& pin) const;
    void takeEstimate();
    void followQuantity();
    void start(bool showsEachPoint);
    void startLivePreview(const Scenario& sample);
    std::vector<Stamp<Scenario>> unmeasuredPins() const;
    ValidationListener listenerFor(const BackgroundJob& job);
    void keepReport(const std::shared_ptr<const ValidationReport>& report, const Stamp<Subject>& subject,
                    bool isPreliminary);
    void keepPin(const Stamp<Scenario>& asked, const MeasuredCurve& curve);

    Document& document_;
    bool wanted_ = false;
    bool following_ = false;
    std::optional<Request> requested_;
    std::optional<Stamp<Subject>> subject_; ///< of the points
    std::optional<Stamp<Subject>> reported_;
    MeasuredCurve curve_;
    bool isPreliminary_ = false;
    Quantity quantity_ = Quantity::force; ///< of the last estimate
    std::shared_ptr<const ValidationReport> report_;
    std::vector<PinMeasurement> pinned_;
    QTimer grace_;
    JobRunner jobs_{std::chrono::milliseconds(250)};
};

} // namespace p3m::gui
