#include "app/gui/document/measurer.h"

#include "app/gui/document/document.h"
#include "app/gui/document/pin_board.h"
#include "core/workbench/scenario_edits.h"

#include <algorithm>

namespace p3m::gui {
namespace {

template <class First, class Second>
bool sameCurve(const First& first, const Second& second) {
    return first.system == second.system && first.method == second.method;
}

const MeasuredCurve& nothingMeasured() {
    static const MeasuredCurve nothing;
    return nothing;
}

} // namespace

MeasuredCurve::MeasuredCurve(const ValidationReport& report)
    : forces(report.measured), amountsHaveSigns(report.systems.size() == 1) {
    if (report.quantity)
        amounts = report.quantity->curve;
}

Measurer::Measurer(Document& document) : document_(document) {
    connect(&document, &Document::estimateChanged, this, &Measurer::takeEstimate);
    grace_.setSingleShot(true);
    grace_.setInterval(200);
    connect(&grace_, &QTimer::timeout, this, &Measurer::pointsChanged);
    connect(&jobs_, &JobRunner::failed, this, [this] { setFollowing(false); });
}

Stamp<Measurer::Subject> Measurer::presentSubject() const {
    const EstimateReport& estimate = *document_.estimate();
    const Scenario& scenario = estimate.scenario;
    const CutoffShift potential = scenario.quantity == Quantity::energy
                                      ? observableOf(scenario, estimate.system).potential
                                      : CutoffShift{};
    return document_.stamp(Subject{scenario.system, estimate.method, scenario.seeds, scenario.frames,
                                   scenario.quantity, potential});
}

Scenario Measurer::presentScenario() const {
    Scenario scenario = document_.estimate()->scenario;
    scenario.alphaRange = document_.alphaRange();
    return scenario;
}

Measurer::Request Measurer::presentRequest() const {
    const EstimateReport& estimate = *document_.estimate();
    return {presentSubject(), document_.alphaRange(),
            estimate.quantity ? std::optional(estimate.chosen.alpha) : std::nullopt, false};
}

bool Measurer::isOf(const PinMeasurement& measured, const Pin& pin) const {
    return sameCurve(measured.asked.inputs, pin) && measured.asked.inputs.quantity == quantity_ &&
           document_.filesAreAsIn(measured.asked);
}

void Measurer::validate() {
    wanted_ = true;
    takeEstimate();
}

void Measurer::validateAndFollow() {
    following_ = true;
    document_.validate();
}

void Measurer::stop() {
    wanted_ = false;
    setFollowing(false);
    jobs_.cancel();
    grace_.stop();
    requested_.reset();
}

void Measurer::clear() {
    stop();
    subject_.reset();
    curve_ = {};
    isPreliminary_ = false;
    pinned_.clear();
    report_.reset();
    emit pointsChanged();
    emit finished();
}

void Measurer::setFollowing(bool following) {
    if (!std::exchange(following_, following) && following)
        takeEstimate();
}

bool Measurer::pointsAreCurrent() const {
    return document_.estimate() && subject_ == presentSubject();
}

bool Measurer::reportIsCurrent() const {
    return report_ && document_.estimate() && reported_ == presentSubject();
}

const MeasuredCurve& Measurer::curve() const {
    return subject_ && subject_->inputs.quantity == quantity_ ? curve_ : nothingMeasured();
}

const MeasuredCurve& Measurer::curveOf(const Pin& pin) const {
    for (const PinMeasurement& measured : pinned_)
        if (isOf(measured, pin))
            return measured.curve;
    return nothingMeasured();
}

/// Whoever has measured one quantity of these settings gets the next one measured too.
void Measurer::followQuantity() {
    const Quantity before = std::exchange(quantity_, document_.estimate()->scenario.quantity);
    if (before == quantity_ || !subject_)
        return;
    Stamp<Subject> present = presentSubject();
    present.inputs.quantity = before;
    present.inputs.potential = subject_->inputs.potential;
    wanted_ = wanted_ || subject_ == present;
}

void Measurer::takeEstimate() {
    if (!document_.estimate())
        return;
    followQuantity();
    // A curve that is pinned after it was measured takes its points along.
    for (const Pin& pin : document_.scenario().pins)
        if (report_ && reported_ && document_.filesAreAsIn(*reported_) &&
            reported_->inputs.quantity == quantity_ && sameCurve(report_->estimate.scenario, pin) &&
            pointsOf(pin).empty())
            keepPin(document_.stamp(report_->estimate.scenario), MeasuredCurve(*report_));
    if (wanted_ && document_.estimateIsCurrent())
        return start(true);
    if (!following_ || requested_ == presentRequest())
        return;
    if (requested_ && subject_ == requested_->subject) // the points were current until now
        grace_.start();
    if (const auto sample = previewOf(presentScenario(), document_.estimate()->system, Pace::live);
        sample && document_.adjusting())
        startLivePreview(*sample);
    else
        start(points().empty());
}

void Measurer::startLivePreview(const Scenario& sample) {
    Request request = presentRequest();
    request.isLivePreview = true;
    if (std::exchange(requested_, request) == request)
        return;
    jobs_.request(
        [bench = document_.workbench(), sample](const Job& job) {
            return std::make_shared<const ValidationReport>(validateScenario(*bench, sample, {}, job));
        },
        [this, subject = request.subject](const std::shared_ptr<const ValidationReport>& report) {
            keepReport(report, subject, true);
        });
}

void Measurer::keepReport(const std::shared_ptr<const ValidationReport>& report,
                          const Stamp<Subject>& subject, bool isPreliminary) {
    report_ = report;
    subject_ = reported_ = subject;
    curve_ = MeasuredCurve(*report);
    isPreliminary_ = isPreliminary;
    if (following_ && !pointsAreCurrent())
        grace_.start();
    emit pointsChanged();
    emit finished();
}

void Measurer::keepPin(const Stamp<Scenario>& asked, const MeasuredCurve& curve) {
    std::erase_if(pinned_,
                  [&](const PinMeasurement& old) { return sameCurve(old.asked.inputs, asked.inputs); });
    if (pinned_.size() >= 4 * mostPins)
        pinned_.erase(pinned_.begin());
    pinned_.push_back({asked, curve});
    emit pointsChanged();
}

std::vector<Stamp<Scenario>> Measurer::unmeasuredPins() const {
    std::vector<Stamp<Scenario>> tasks;
    for (const Pin& pin : document_.shownPins()) {
        const Stamp<Scenario> wanted = document_.stamp(document_.pins().scenarioOf(pin));
        const auto known = [&](const PinMeasurement& measured) { return measured.asked == wanted; };
        if (!pin.system.sums && std::ranges::none_of(pinned_, known))
            tasks.push_back(wanted);
    }
    return tasks;
}

/// Runs on the worker, so it touches the measurer only through post().
ValidationListener Measurer::listenerFor(const BackgroundJob& job) {
    const auto addPoint = [this](const MeasuredPoint& point) {
        std::vector<MeasuredPoint>& points = curve_.forces;
        std::erase_if(points, [&](const MeasuredPoint& sampled) { return sampled.alpha == point.alpha; });
        points.insert(std::ranges::lower_bound(points, point.alpha, {}, &MeasuredPoint::alpha), point);
        emit pointsChanged();
    };
    const auto replacePoints = [this](const std::vector<MeasuredPoint>& average) {
        curve_.forces = average;
        emit pointsChanged();
    };
    return {[&job, addPoint](const MeasuredPoint& point) { job.post([=] { addPoint(point); }); },
            [&job, replacePoints](const ValidationReport& soFar) {
                job.post([=, average = soFar.measured] { replacePoints(average); });
            }};
}

void Measurer::start(bool showsEachPoint) {
    const Stamp<Subject> subject = presentSubject();
    const Scenario scenario = presentScenario();
    wanted_ = false;
    requested_ = presentRequest();
    const std::optional<Scenario> preview = previewOf(scenario, document_.estimate()->system);
    if (showsEachPoint) {
        jobs_.cancel();
        subject_ = subject;
        curve_ = {};
        isPreliminary_ = preview.has_value();
        emit pointsChanged();
    }
    jobs_.request(
        [this, bench = document_.workbench(), scenario, preview, subject, pins = unmeasuredPins(),
         showsEachPoint](const BackgroundJob& job) {
            double done = 0;
            const auto nextPart = [&, share = 1.0 / static_cast<double>(pins.size() + 1)] {
                done += share;
                return job.part(done - share, done);
            };
            const ValidationListener listener = showsEachPoint ? listenerFor(job) : ValidationListener{};
            const auto measure = [&](const Scenario& asked, const Job& part, bool isPreliminary) {
                const auto report = std::make_shared<const ValidationReport>(
                    validateScenario(*bench, asked, {}, part, listener));
                job.post(
                    [this, report, subject, isPreliminary] { keepReport(report, subject, isPreliminary); });
            };
            if (preview)
                measure(*preview, job.silent(), true);
            measure(scenario, nextPart(), false);
            for (const Stamp<Scenario>& pinned : pins)
                job.post([this, kept = pinned,
                          curve = MeasuredCurve(validateScenario(*bench, pinned.inputs, {}, nextPart()))] {
                    keepPin(kept, curve);
                });
            return true;
        },
        [](bool /*done*/) {});
}

} // namespace p3m::gui
