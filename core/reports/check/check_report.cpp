#include "core/reports/check/check_report.h"

#include "core/engines/acceptance.h"
#include "core/engines/writing.h"
#include "core/measure/quantity_errors.h"
#include "core/reports/check/proposal.h"
#include "core/tune/timing.h"

#include <algorithm>

namespace p3m {
namespace {

/// The engine computes wrong forces with this scheme in the run's slab.
bool isUnsoundIn(const Run& run, Scheme scheme) {
    return run.slab && scheme == run.method.scheme &&
           std::ranges::count(recordOf(run.engine).slab.schemes, scheme) == 0;
}

void requireCheckable(const Case& prepared, Ranking ranking) {
    requireRun(prepared.scenario());
    const std::shared_ptr<const Run> run = prepared.system().run();

    if (prepared.scenario().method.engine != run->engine)
        throw InputError("This is a run of " + std::string(titleOf(run->engine)) +
                         ", and is checked for that engine alone. For another, tune or export it.");
    Method method = prepared.method();
    if (prepared.scenario().quantity != Quantity::force)
        requireNo(obstacleToMeasurement(method));
    if (isUnsoundIn(*run, method.scheme))
        method.scheme = recordOf(run->engine).slab.schemes.front();
    requireAccepted(run->engine, method, prepared.ensemble().cell);
    if (ranking == Ranking::timed)
        requireTimeable(run->engine);
}

bool isAsIn(const Run& run, const EstimateReport& estimate) {
    const Method& method = estimate.method;
    const Method& own = run.method;
    const SystemSettings& system = estimate.scenario.system;
    return method.mesh == own.mesh && method.order == own.order &&
           engines::isSameSetting(method.cutoff, own.cutoff) && method.scheme == own.scheme &&
           method.interlaced == own.interlaced && method.slab == own.slab &&
           estimate.chosen.alpha == run.alpha && estimate.system.ensemble.prefactor == run.prefactor &&
           !system.box && !system.shuffle;
}

CheckReport assessPresent(const Assessor& assessor, const Job& job) {
    const Case& prepared = assessor.prepared();
    const Scenario& scenario = prepared.scenario();
    const Run& run = assessor.run();
    CheckReport report{.estimate = assessor.estimate(),
                       .run = prepared.system().run(),
                       .reference = assessor.references().front(),
                       .frames = prepared.systems().size(),
                       .isAsInRun = isAsIn(run, assessor.estimate()),
                       .isPerfectLattice = assessor.isPerfectLattice(),
                       .isUnsound = isUnsoundIn(run, prepared.method().scheme),
                       .present = assessor.present()};
    EstimateReport& estimate = report.estimate;
    const double amount = report.present.judgedAmount();
    report.goal = scenario.target ? goalOf(prepared, estimate.scale)
                                  : Goal{observableOf(scenario, prepared.system()), amount, amount};
    if (scenario.target)
        report.meetsTarget = !report.isUnsound && amount <= report.goal.aim;

    if (!scenario.relative && prepared.lacksBonds(job))
        estimate.notes.push_back({NoteKind::missingBonds});
    if (scenario.quantity != Quantity::pressure)
        noteBackgroundPressure(run.engine, estimate);
    noteQuantityFloor(estimate);
    noteReference(*report.reference, estimate.notes);
    if (const auto sentence = pairKernelWarningOf(run.engine, estimate.chosen.alpha, estimate.method.cutoff))
        addSentences(NoteKind::engine, {*sentence}, estimate.notes);
    return report;
}

void propose(const Setting& setting, Assessor& assessor, CheckReport& report) {
    Assessment& proposed = report.proposed.emplace(assessor.assess(setting));
    proposed.setting.timedSeconds = setting.timedSeconds;
    ExportRequest request = exportRequestOf(report.estimate, proposed.setting);
    request.error = proposed.judgedError;
    request.allowedError = report.goal.isOfForce() ? report.goal.aim : 0;
    request.errorIsMeasured = request.error == proposed.error.value;
    report.input = exportTo(report.run->engine, request);
    addSentences(NoteKind::engine, report.input.warnings, report.estimate.notes);
}

} // namespace

void requireRun(const Scenario& scenario) {
    if (!scenario.system.snapshot || scenario.system.snapshot->run.empty())
        throw InputError("A check needs a run. " + askForRun() +
                         " For a snapshot alone, validate measures the settings that you give.");
}

CheckReport checkOf(const Case& prepared, const Job& job, Ranking ranking) {
    requireCheckable(prepared, ranking);
    Assessor assessor(prepared, job.part(0, 0.3));
    CheckReport report = assessPresent(assessor, job.silent());

    Findings findings{.mustChange = report.isUnsound || !report.meetsTarget.value_or(true),
                      .present = report.present.setting,
                      .mayMoveAlpha = report.isAsInRun && !report.isPerfectLattice &&
                                      report.goal.isOfForce() && !prepared.scenario().locks.alpha &&
                                      assessor.runsAsModelled(prepared.method())};
    const bool timed = ranking == Ranking::timed;
    try {
        const double usefulBelow =
            findings.mustChange || timed ? unbounded : clearlyFasterThan(findings.present.cost);
        if (report.goal.aim > 0)
            report.search =
                searchForRun(assessor, report.goal, usefulBelow, ranking, job.part(0.35, timed ? 0.6 : 1));
    } catch (const OutOfReach& miss) {
        if (report.meetsTarget == false)
            refuseTarget(miss, prepared, report.estimate.scale);
    }
    if (report.search)
        findings.best =
            timed ? fastestOf(*report.search, assessor, report.goal, findings.present, job.part(0.6, 1))
                  : report.search->best;
    report.present.setting = findings.present;

    report.decision = decide(findings);
    if (report.decision == Decision::tryAlpha)
        report.betterAlpha = betterAlphaOf(assessor, job.silent());
    else if (findings.best && report.decision != Decision::keep)
        propose(*findings.best, assessor, report);
    job.report(1, "Checked");
    return report;
}

Scenario withProposal(const CheckReport& report) {
    const Scenario& checked = report.estimate.scenario;
    if (!report.proposed)
        return checked;
    const std::string name = "Your settings";
    Scenario scenario = withSetting(checked, report.proposed->setting);
    std::erase_if(scenario.pins, [&](const Pin& pin) { return pin.name == name; });
    if (scenario.pins.size() < mostPins)
        scenario.pins.push_back({name, checked.system, checked.method, report.present.setting.alpha});
    return scenario;
}

} // namespace p3m
