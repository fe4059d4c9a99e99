#include "app/gui/document/measurer.h"

#include "app/gui/document/document.h"
#include "app/gui/document/pin_board.h"

#include <algorithm>

namespace p3m::gui {
namespace {

template <class First, class Second>
bool sameCurve(const First& first, const Second& second) {
    return first.system == second.system && first.method == second.method;
}

} // namespace

Measurer::Measurer(Document& document) : document_(document) {
    connect(&document, &Document::estimateChanged, this, &Measurer::takeEstimate);
    connect(&jobs_, &JobRunner::failed, this, [this] { setFollowing(false); });
}

Measurer::Subject Measurer::subjectOf(const EstimateReport& estimate) {
    return {estimate.scenario.system, estimate.method, estimate.scenario.seeds, estimate.scenario.frames};
}

void Measurer::validate() {
    wanted_ = true;
    takeEstimate();
}

void Measurer::stop() {
    wanted_ = false;
    setFollowing(false);
    jobs_.cancel();
    requested_.reset();
}

void Measurer::clear() {
    stop();
    subject_.reset();
    points_.clear();
    pinned_.clear();
    report_.reset();
    emit pointsChanged();
    emit finished();
}

void Measurer::setFollowing(bool following) {
    if (std::exchange(following_, following) == following)
        return;
    emit followingChanged(following);
    if (following)
        takeEstimate();
}

bool Measurer::pointsAreCurrent() const {
    return document_.estimate() && subject_ == subjectOf(*document_.estimate());
}

bool Measurer::reportIsCurrent() const {
    return report_ && document_.estimate() &&
           subjectOf(report_->estimate) == subjectOf(*document_.estimate());
}

std::span<const MeasuredPoint> Measurer::pointsOf(const Pin& pin) const {
    for (const PinMeasurement& measured : pinned_)
        if (sameCurve(measured.scenario, pin))
            return measured.points;
    return {};
}

void Measurer::takeEstimate() {
    const auto estimate = document_.estimate();
    if (!estimate)
        return;
    // A curve that is pinned after it was measured takes its points along.
    for (const Pin& pin : document_.scenario().pins)
        if (report_ && sameCurve(report_->estimate.scenario, pin) && pointsOf(pin).empty())
            keepPin(report_->estimate.scenario, report_->measured);
    if (wanted_ && document_.estimateIsCurrent())
        start(true);
    else if (following_ && requested_ != std::pair(subjectOf(*estimate), document_.alphaRange()))
        start(points_.empty());
}

void Measurer::keepPin(const Scenario& scenario, const std::vector<MeasuredPoint>& points) {
    std::erase_if(pinned_, [&](const PinMeasurement& old) { return sameCurve(old.scenario, scenario); });
    if (pinned_.size() >= 4 * PinBoard::mostPins)
        pinned_.erase(pinned_.begin());
    pinned_.push_back({scenario, points});
    emit pointsChanged();
}

std::vector<Scenario> Measurer::unmeasuredPins() const {
    std::vector<Scenario> tasks;
    for (const Pin& pin : document_.scenario().pins) {
        const Scenario scenario = document_.pins().scenarioOf(pin);
        const auto known = [&](const PinMeasurement& measured) { return measured.scenario == scenario; };
        if (!pin.system.sums && std::ranges::none_of(pinned_, known))
            tasks.push_back(scenario);
    }
    return tasks;
}

/// Runs on the worker, so it touches the measurer only through post().
ValidationListener Measurer::listenerFor(const BackgroundJob& job) {
    const auto addPoint = [this](const MeasuredPoint& point) {
        points_.insert(std::ranges::lower_bound(points_, point.alpha, {}, &MeasuredPoint::alpha), point);
        emit pointsChanged();
    };
    const auto replacePoints = [this](const std::vector<MeasuredPoint>& average) {
        points_ = average;
        emit pointsChanged();
    };
    return {[&job, addPoint](const MeasuredPoint& point) { job.post([=] { addPoint(point); }); },
            [&job, replacePoints](const SystemMeasurement&, const std::vector<MeasuredPoint>& average) {
                job.post([=] { replacePoints(average); });
            }};
}

void Measurer::start(bool showsEachPoint) {
    const Subject subject = subjectOf(*document_.estimate());
    Scenario scenario = document_.estimate()->scenario;
    scenario.alphaRange = document_.alphaRange();
    wanted_ = false;
    requested_ = {subject, document_.alphaRange()};
    if (showsEachPoint) {
        jobs_.cancel();
        subject_ = subject;
        points_.clear();
        emit pointsChanged();
    }
    const auto keepReport = [this, subject](const std::shared_ptr<const ValidationReport>& report) {
        report_ = report;
        subject_ = subject;
        points_ = report->measured;
        emit pointsChanged();
        emit finished();
    };
    jobs_.request(
        [this, bench = document_.workbench(), scenario, pins = unmeasuredPins(), showsEachPoint,
         keepReport](const BackgroundJob& job) {
            double done = 0;
            const auto nextPart = [&, share = 1.0 / static_cast<double>(pins.size() + 1)] {
                done += share;
                return job.part(done - share, done);
            };
            const auto report = std::make_shared<const ValidationReport>(validateScenario(
                *bench, scenario, {}, nextPart(), showsEachPoint ? listenerFor(job) : ValidationListener{}));
            job.post([=] { keepReport(report); });
            for (const Scenario& pinned : pins)
                job.post([this, kept = pinned,
                          points = validateScenario(*bench, pinned, {}, nextPart()).measured] {
                    keepPin(kept, points);
                });
            return true;
        },
        [](bool /*done*/) {});
}

} // namespace p3m::gui
