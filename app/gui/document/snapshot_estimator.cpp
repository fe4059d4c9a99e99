#include "app/gui/document/snapshot_estimator.h"

#include "app/gui/document/document.h"
#include "core/reports/snapshot_report.h"
#include "core/support/rounding.h"

namespace p3m::gui {

bool hasSnapshotCurve(const Scenario& scenario) {
    return scenario.quantity == Quantity::force && hasStructure(scenario.system);
}

SnapshotEstimator::SnapshotEstimator(Document& document) : document_(document) {
    grace_.setSingleShot(true);
    grace_.setInterval(300);
    connect(&grace_, &QTimer::timeout, this, &SnapshotEstimator::changed);
    connect(&document, &Document::estimateChanged, this, &SnapshotEstimator::update);
    connect(&document, &Document::cancelled, this, &SnapshotEstimator::changed, Qt::QueuedConnection);
}

Stamp<SnapshotEstimator::Subject> SnapshotEstimator::presentSubject() const {
    const EstimateReport& estimate = *document_.estimate();
    return document_.stamp(Subject{estimate.scenario.system, estimate.scenario.frames, estimate.method,
                                   document_.alphaRange(), estimate.chosen.alpha});
}

bool SnapshotEstimator::isCurrent() const {
    return latest_ && estimated_ == presentSubject();
}

std::shared_ptr<const EstimateReport> SnapshotEstimator::informedEstimate() const {
    return latest_ && !isStale() ? latest_ : document_.estimate();
}

std::optional<double> SnapshotEstimator::bestAlpha() const {
    const SnapshotCurve* own = isStale() ? nullptr : curve();
    return own && own->guidesAdvice && own->optimum ? std::optional(rounded(own->optimum->alpha, 4))
                                                    : std::nullopt;
}

void SnapshotEstimator::forget() {
    jobs_.cancel();
    grace_.stop();
    latest_.reset();
}

void SnapshotEstimator::update() {
    const std::shared_ptr<const EstimateReport> estimate = document_.estimate();
    if (!hasSnapshotCurve(estimate->scenario))
        return forget();
    // The curve of another frame is a fair stand-in for a moment, but not that of other charges or units.
    if (latest_ && (latest_->system.ensemble.charges != estimate->system.ensemble.charges ||
                    latest_->system.ensemble.prefactor != estimate->system.ensemble.prefactor))
        forget();
    const Stamp<Subject> wanted = presentSubject();
    if (isCurrent()) {
        jobs_.cancel();
        return keep(*estimate, *curve(), wanted);
    }
    if (jobs_.busy() && requested_ == wanted)
        return;
    if (!jobs_.busy())
        grace_.start();
    requested_ = wanted;
    const auto deliver = [this, estimate, wanted](SnapshotCurve found) {
        keep(wanted == presentSubject() ? *document_.estimate() : *estimate, std::move(found), wanted);
        emit changed();
    };
    jobs_.request(
        [bench = document_.workbench(), estimate](const Job& job) {
            return estimateSnapshot(Case(*bench, estimate->scenario, job.silent()), *estimate, job);
        },
        deliver,
        [deliver](const Failure& failure) { deliver({.reasons = {failure.message.toStdString()}}); });
}

void SnapshotEstimator::keep(const EstimateReport& estimate, SnapshotCurve curve,
                             const Stamp<Subject>& subject) {
    const auto informed = std::make_shared<EstimateReport>(estimate);
    informed->snapshot = std::move(curve);
    latest_ = informed;
    estimated_ = subject;
    if (isCurrent())
        grace_.stop();
    else
        grace_.start();
}

} // namespace p3m::gui
