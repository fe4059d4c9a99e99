#pragma once

#include "app/gui/document/freshness.h"
#include "app/gui/jobs/job_runner.h"
#include "core/reports/estimate_report.h"

namespace p3m::gui {

class Document;

/// The window draws the estimate for the charges as they lie: they are not random, and it is about the force.
bool hasSnapshotCurve(const Scenario& scenario);

/// Follows each of the document's estimates with the one for the snapshot. That can take a second, so it is a
/// job of its own, which the estimates for random charges never wait for.
class SnapshotEstimator : public QObject {
    Q_OBJECT

public:
    explicit SnapshotEstimator(Document& document);

    /// The latest, which may be for earlier settings. Null if there is none, or none is wanted.
    const SnapshotCurve* curve() const { return latest_ ? &*latest_->snapshot : nullptr; }
    /// It is that of the document's estimate.
    bool isCurrent() const;
    /// It is for earlier settings, and the next one is not about to replace it.
    bool isStale() const { return !isCurrent() && !grace_.isActive(); }
    /// The estimate to judge by: the document's, with its snapshot once that is known. For a moment after a
    /// change it is the one before, so that a verdict does not flicker between the two kinds.
    std::shared_ptr<const EstimateReport> informedEstimate() const;
    /// The best α of the snapshot's curve, where that curve is current and guides advice.
    std::optional<double> bestAlpha() const;

    JobRunner& runner() { return jobs_; }

signals:
    /// Not sent for what changes along with the document's estimate.
    void changed();

private:
    /// All that the curve depends on.
    struct Subject {
        SystemSettings system;
        std::optional<FrameRange> frames;
        Method method;
        AlphaRange range;
        double alpha;
        bool operator==(const Subject&) const = default;
    };

    Stamp<Subject> presentSubject() const;
    void update();
    void forget();
    void keep(const EstimateReport& estimate, SnapshotCurve curve, const Stamp<Subject>& subject);

    Document& document_;
    std::shared_ptr<const EstimateReport> latest_;
    std::optional<Stamp<Subject>> estimated_;
    std::optional<Stamp<Subject>> requested_;
    QTimer grace_;
    JobRunner jobs_{std::chrono::milliseconds(200)};
};

} // namespace p3m::gui
