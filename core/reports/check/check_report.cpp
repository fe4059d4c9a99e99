#include "core/reports/check/check_report.h"

#include "core/engines/acceptance.h"
#include "core/engines/writing.h"
#include "core/measure/quantity_errors.h"
#include "core/structure/builder_grid.h"
#include "core/tune/timing.h"

#include <algorithm>

namespace p3m {
namespace {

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

void noteOwnStage(const Case& prepared, CheckReport& report, const Job& job) {
    const Scenario& scenario = prepared.scenario();
    const Run& run = *report.run;
    EstimateReport& estimate = report.estimate;
    if (!scenario.relative && prepared.lacksBonds(job))
        estimate.notes.push_back({NoteKind::missingBonds});
    if (scenario.quantity != Quantity::pressure)
        noteBackgroundPressure(run.engine, estimate);
    noteQuantityFloor(estimate);
    noteReference(*report.reference, estimate.notes);
    if (const auto sentence = pairKernelWarningOf(run.engine, estimate.chosen.alpha, estimate.method.cutoff))
        addSentences(NoteKind::engine, {*sentence}, estimate.notes);
    if (report.isPerfectLattice || liesOnBuilderGrid(report.reference->charged))
        estimate.notes.push_back({NoteKind::builderGrid});
    if (run.laterFrame && scenario.system.snapshot.value().path.empty())
        estimate.notes.push_back(
            {NoteKind::laterFrame,
             {run.laterFrame->isTrajectory ? 1.0 : 0.0},
             {run.laterFrame->path.lexically_proximate(scenario.system.snapshot.value().run.parent_path())
                  .string()}});
}

void noteGroup(const StageGroup& group, const GroupAdvice& advice, CheckReport& report) {
    Notes& notes = report.estimate.notes;
    std::optional<InputLine> changedBy;
    for (const JudgedStage& stage : group.stages) {
        const Run& run = *stage.run;
        addSentences(NoteKind::leftOut, run.unmodelled, notes);
        if (run.deformation && !hasNote(notes, NoteKind::deformation)) {
            Note& note = notes.emplace_back(Note{
                NoteKind::deformation,
                {stage.present.error.value},
                {describe(run.deformation->line), std::string(unitsOf(report.estimate.system.units).force)}});
            if (stage.present.stretchedError)
                note.numbers.push_back(*stage.present.stretchedError);
        }
        if (const auto coldest = ownTemperatureOf({.temperature = run.dynamics.coldestTemperature});
            coldest && !report.estimate.scenario.temperature && !hasNote(notes, NoteKind::temperatureRamp)) {
            const auto distortion =
                distortionOf(stage.present.judgedError, report.estimate.system.units, *coldest);
            if (stage.present.grade && gradeOf({.distortion = distortion}) > stage.present.grade)
                notes.push_back({NoteKind::temperatureRamp, {*coldest, distortion.value_or(0)}});
        }
        if (!run.stages.empty() && run.stages[stage.index].changedBy)
            changedBy = run.stages[stage.index].changedBy;
    }
    const bool followsBarostat = std::ranges::any_of(group.stages, &JudgedStage::followsBarostat);
    if (!group.mayPin() && (changedBy || followsBarostat) && !hasNote(notes, NoteKind::boxChanges))
        notes.push_back({NoteKind::boxChanges,
                         {advice.rule ? 1.0 : 0.0},
                         changedBy ? std::vector{describe(*changedBy)} : std::vector<std::string>()});
    if (advice.onCpu) {
        const double advised =
            (advice.proposed.empty() ? group.lead().present : advice.proposed.front()).setting.cost.total();
        notes.push_back({NoteKind::fasterElsewhere,
                         {1 - advice.onCpu->cost.total() / advised},
                         {describeChoice(advice.onCpu->method)}});
    }
    addSentences(NoteKind::engine, advice.input.warnings, notes);
}

void addGroup(const StageGroup& group, const GroupAdvice& advice, CheckReport& report) {
    const std::vector<Stage>& stages = report.run->stages;
    for (std::size_t index = 0; index < group.stages.size(); ++index) {
        const JudgedStage& judged = group.stages[index];
        const StageResult result{
            judged.present, advice.proposed.empty() ? std::nullopt : std::optional(advice.proposed[index]),
            advice.decision,
            !judged.target || (!judged.isUnsound && judged.present.judgedAmount() <= judged.target->aim)};
        for (std::size_t other = 0; other < report.stages.size(); ++other)
            if (stages.empty() ||
                (!stages[other].whyUnknown && stages[other].firstAlike == stages[judged.index].firstAlike))
                report.stages[other] = result;
    }
    if (!advice.proposed.empty())
        report.changes.push_back(advice.input);
    noteGroup(group, advice, report);
}

/// One set of lines cannot stand for changes in several places.
EngineInput merged(const std::vector<EngineInput>& changes) {
    if (changes.size() == 1)
        return changes.front();
    EngineInput all;
    for (const EngineInput& change : changes)
        for (const Edit& edit : change.edits)
            if (std::ranges::count(all.edits, edit) == 0)
                all.edits.push_back(edit);
    return all;
}

} // namespace

std::size_t CheckReport::worstStage() const {
    const auto isWorse = [](const StageResult& one, const StageResult& other) {
        const Assessment first = one.present.value_or(Assessment{});
        const Assessment second = other.present.value_or(Assessment{});
        const bool hasLargerError =
            first.grade != Grade::fine && first.judgedError > 1.02 * second.judgedError;
        return std::tuple(one.present.has_value(), first.grade, !one.meetsTarget, hasLargerError) >
               std::tuple(other.present.has_value(), second.grade, !other.meetsTarget, false);
    };
    std::size_t worst = run->stage;
    for (std::size_t index = 0; index < stages.size(); ++index)
        worst = isWorse(stages[index], stages[worst]) ? index : worst;
    return worst;
}

bool isAsInRun(const EstimateReport& estimate) {
    const Run& run = *estimate.system.run();
    const Method& method = estimate.method;
    const Method& own = run.method;
    const SystemSettings& system = estimate.scenario.system;
    if (run.isPlainEwald)
        return keepsPlainEwald(estimate.scenario, run) && engines::isSameSetting(method.cutoff, own.cutoff) &&
               !system.box && !system.shuffle;
    return method.mesh == own.mesh && method.order == own.order &&
           engines::isSameSetting(method.cutoff, own.cutoff) && method.scheme == own.scheme &&
           method.interlaced == own.interlaced && method.slab == own.slab &&
           estimate.chosen.alpha == run.alpha && estimate.system.ensemble.prefactor == run.prefactor &&
           !system.box && !system.shuffle;
}

void requireRun(const Scenario& scenario) {
    if (!scenario.system.snapshot || scenario.system.snapshot->run.empty())
        throw InputError("A check needs a run. " + askForRun() +
                         " For a snapshot alone, validate measures the settings that you give.");
}

CheckReport checkOf(const Case& prepared, const Job& job, Ranking ranking) {
    requireCheckable(prepared, ranking);
    std::vector<StageGroup> groups = judgeStages(prepared, job.part(0, 0.35));
    const JudgedStage& own = groups.front().lead();
    CheckReport report{.estimate = own.assessor->estimate(),
                       .run = own.run,
                       .reference = own.assessor->references().front(),
                       .frames = prepared.systems().size(),
                       .isAsInRun = isAsInRun(own.assessor->estimate()),
                       .isPerfectLattice = own.assessor->isPerfectLattice(),
                       .isUnsound = own.isUnsound};
    report.stages.resize(std::max<std::size_t>(own.run->stages.size(), 1));
    noteOwnStage(prepared, report, job.silent());

    std::vector<std::string> whyUnjudged;
    for (StageGroup& group : groups) {
        whyUnjudged.insert(whyUnjudged.end(), group.whyUnjudged.begin(), group.whyUnjudged.end());
        if (group.stages.empty())
            continue;
        const bool isFirst = &group == &groups.front();
        const GroupAdvice advice = adviseOn(group, prepared.scenario(), isFirst && report.isAsInRun, ranking,
                                            isFirst ? job.part(0.35, 1) : job.silent());
        addGroup(group, advice, report);
        if (isFirst) {
            report.betterAlpha = advice.betterAlpha;
            report.goal = advice.goal;
            report.search = advice.search;
        }
    }
    if (!whyUnjudged.empty())
        report.estimate.notes.push_back({NoteKind::unjudgedStage, {}, {whyUnjudged.front()}});
    const StageResult& result = report.stages[own.index];
    report.present = own.present;
    report.proposed = result.proposed;
    report.decision = result.decision;
    if (prepared.scenario().target)
        report.meetsTarget = std::ranges::all_of(report.stages, &StageResult::meetsTarget);
    report.input = merged(report.changes);
    while (report.stages.size() > 1 && !own.run->stages[report.stages.size() - 1].isRun)
        report.stages.pop_back();
    job.report(1, "Checked");
    return report;
}

} // namespace p3m
