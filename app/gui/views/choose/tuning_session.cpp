#include "app/gui/views/choose/tuning_session.h"

#include "app/gui/widgets/text.h"
#include "core/output/tuning_words.h"
#include "core/reports/export_report.h"

#include <algorithm>

namespace p3m::gui {

TuningSession::TuningSession(Document& document, QObject* parent) : QObject(parent), document_(document) {
    document.watch(jobs_, "Tuning");
    connect(&jobs_, &JobRunner::busyChanged, this, &TuningSession::changed);
    connect(&document, &Document::estimateChanged, this, [this] {
        if (report_ && !document_.filesAreAsIn(asked_)) {
            report_.reset();
            emit changed();
        }
    });
    connect(&document, &Document::scenarioChanged, this, [this] {
        // A result must not overwrite what the user has set since asking for it.
        if (busy() && running_.inputs != document_.scenario()) {
            jobs_.cancel();
            document_.announce("Tuning stopped, since a setting changed");
        }
        refusal_.clear();
        emit changed();
    });
}

void TuningSession::setMeasures(bool measures) {
    if (std::exchange(measures_, measures) != measures)
        emit changed();
}

void TuningSession::tune() {
    const auto estimate = document_.estimate();
    if (!estimate)
        return;
    if (!document_.scenario().target)
        document_.edit("target", [&](Scenario& scenario) { scenario.target = usualTargetOf(*estimate); });
    document_.showView("tuning");
    start();
}

void TuningSession::tuneFor(Engine engine) {
    const auto estimate = document_.estimate();
    if (estimate && document_.edit("engine", [&](Scenario& scenario) {
            scenario.method = chooseEngine(*estimate, engine).settings;
        }))
        start();
}

bool TuningSession::settingsAreTuned() const {
    const Scenario& now = document_.scenario();
    return reportIsCurrent() && std::ranges::any_of(report()->tuning.all(), [&](const Setting& setting) {
               return withSetting(now, setting) == now;
           });
}

void TuningSession::start() {
    document_.checkFiles();
    running_ = document_.stamp(document_.scenario());

    const TuningBasis basis = measures_ ? TuningBasis::measured : TuningBasis::estimated;
    refusal_.clear();
    jobs_.request([bench = document_.workbench(), scenario = running_.inputs,
                   basis](const Job& job) { return tuneScenario(*bench, scenario, basis, job); },
                  [this](TuningReport report) { finish(std::move(report)); },
                  [this](const Failure& failure) {
                      report_.reset();
                      refusal_ = failure.message;
                      emit changed();
                  });
}

void TuningSession::finish(TuningReport report) {
    asked_ = running_;
    report_ = std::move(report);
    running_.inputs = withSetting(asked_.inputs, report_->tuning.best);
    adoptSetting(document_, "tuning", report_->tuning.best);
    // Otherwise the plot and its verdict would judge the result by the estimate that it was meant to
    // overrule.
    if (report_->measuredSystems > 0)
        document_.validate();
    emit changed();
}

const TuningReport* TuningSession::report() const {
    const bool isOfThisSystem = asked_.inputs.system == document_.scenario().system &&
                                asked_.inputs.quantity == document_.scenario().quantity &&
                                document_.filesAreAsIn(asked_);
    return report_ && isOfThisSystem ? &*report_ : nullptr;
}

bool TuningSession::reportIsCurrent() const {
    if (!report())
        return false;
    const Scenario& now = document_.scenario();
    const Scenario& asked = asked_.inputs;
    const Method& tuned = report_->tuning.best.method;
    return now.frames == asked.frames && now.seeds == asked.seeds && now.target == asked.target &&
           now.relative == asked.relative && now.method.engine == asked.method.engine &&
           now.method.influence == asked.method.influence &&
           now.method.scheme.value_or(tuned.scheme) == tuned.scheme &&
           now.method.interlaced == tuned.interlaced;
}

void adoptSetting(Document& document, const QString& step, const Setting& setting) {
    document.edit(step, [&](Scenario& scenario) { scenario = withSetting(scenario, setting); });
}

QString errorText(double error, const EstimateReport& estimate) {
    return numberText(error / estimate.divisor()) + " " + toQt(estimate.errorUnit());
}

QString settingText(const Setting& setting, const EstimateReport& estimate) {
    const Method& method = setting.method;
    return QString("Mesh %1, order %2, cutoff %3, α = %4: ΔF = %5, about %6 a step.")
        .arg(toQt(formatMeshSize(method.mesh)), QString::number(method.order), numberText(method.cutoff, 4),
             numberText(setting.alpha, 4), errorText(setting.expectedTotal(), estimate),
             toQt(formatSeconds(setting.cost.total())));
}

} // namespace p3m::gui
