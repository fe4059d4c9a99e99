#include "core/reports/check/advice.h"

#include "core/engines/run_reader.h"
#include "core/reports/check/mesh_search.h"
#include "core/reports/check/rule_search.h"

#include <algorithm>

namespace p3m {
namespace {

Findings findingsOf(const StageGroup& group) {
    Findings findings{.mayPin = group.mayPin(), .present = group.lead().present.setting};
    for (const JudgedStage& stage : group.stages) {
        findings.grade = std::max(findings.grade, stage.present.grade.value_or(Grade::fine));
        findings.needsOtherMethod =
            findings.needsOtherMethod || stage.isUnsound || stage.present.isPlainEwald;
        if (stage.target)
            findings.meetsTarget =
                findings.meetsTarget.value_or(true) && stage.present.judgedAmount() <= stage.target->aim;
    }
    return findings;
}

std::vector<Setting> searchPinned(const Demand& demand, const Scenario& scenario, Findings& findings,
                                  bool timed, GroupAdvice& advice, const Job& job) {
    const JudgedStage& lead = demand.group.lead();
    try {
        const double usefulBelow =
            mustChange(findings) || timed ? unbounded : clearlyFasterThan(findings.present.cost);
        advice.search =
            searchMeshes(advisedSpaces(lead, scenario, lead.run->platform), demand, usefulBelow,
                         timed ? Ranking::timed : Ranking::modelled, job.part(0, timed ? 0.5 : 1));
    } catch (const OutOfReach& miss) {
        if (scenario.target && mustChange(findings))
            refuseTarget(miss, lead.assessor->prepared(), lead.assessor->estimate().scale);
        return {};
    }
    const std::optional<Setting> best =
        timed ? fastestOf(*advice.search, demand, findings.present, job.part(0.5, 1)) : advice.search->best;
    return best ? std::vector(demand.group.stages.size(), *best) : std::vector<Setting>();
}

std::vector<Setting> searchUnpinned(const Demand& demand, const Locks& locks, GroupAdvice& advice,
                                    const Job& job) {
    std::vector<Trial> trials;
    const std::optional<RuleChoice> choice = searchRules(demand, locks, trials, job);
    if (!trials.empty())
        advice.search = Tuning{trials.back().setting, {}, trials};
    if (!choice)
        return {};
    advice.rule = choice->rule;
    return choice->settings;
}

void propose(const StageGroup& group, const std::vector<Setting>& settings, GroupAdvice& advice) {
    for (std::size_t index = 0; index < settings.size(); ++index)
        advice.proposed.push_back(group.stages[index].assess(settings[index]));
    Assessment& proposed = advice.proposed.front();
    proposed.setting.timedSeconds = settings.front().timedSeconds;
    const JudgedStage& lead = group.lead();
    ExportRequest request = exportRequestOf(lead.assessor->estimate(), proposed.setting);
    request.run = lead.run;
    request.error = proposed.judgedError;
    request.allowedError = advice.goal.isOfForce() ? advice.goal.aim : 0;
    request.errorIsMeasured = request.error == proposed.error.value;
    try {
        advice.input = advice.rule ? readerOf(*lead.run).writeRule(*lead.run, *advice.rule)
                                   : exportTo(lead.run->engine, request);
    } catch (const InputError& refusal) {
        advice.input.warnings = {refusal.what()}; // the grade stands without the lines
    }
    for (Assessment& each : advice.proposed) {
        Setting& setting = each.setting;
        const double before = setting.cost.total();
        setting.cost.pairs *= advice.input.pairTimeFactor;
        if (setting.timedSeconds)
            *setting.timedSeconds *= setting.cost.total() / before;
    }
    const bool gainsNothing =
        advice.decision == Decision::speedUp &&
        decide({.present = lead.present.setting, .best = proposed.setting}) != Decision::speedUp;
    if (gainsNothing)
        advice.input = {};
    if (advice.input.lines.empty() && advice.input.edits.empty()) {
        advice.proposed.clear();
        advice.decision = advice.decision == Decision::mend ? Decision::noRemedy : Decision::keep;
    }
}

std::optional<Setting> fasterOnCpu(const Demand& demand, const Scenario& scenario, const Cost& advised,
                                   const Job& job) {
    const std::vector<SearchSpace> everywhere = advisedSpaces(demand.group.lead(), scenario, std::nullopt);
    std::vector<SearchSpace> spaces = advisedSpaces(demand.group.lead(), scenario, Platform::cpu);
    std::erase_if(spaces,
                  [&](const SearchSpace& space) { return std::ranges::count(everywhere, space) > 0; });
    try {
        const Setting best =
            searchMeshes(spaces, demand, clearlyFasterThan(advised), Ranking::modelled, job).best;
        return best.cost.total() < clearlyFasterThan(advised) ? std::optional(best) : std::nullopt;
    } catch (const OutOfReach&) {
        return std::nullopt;
    }
}

} // namespace

GroupAdvice adviseOn(StageGroup& group, const Scenario& scenario, bool isOwn, Ranking ranking,
                     const Job& job) {
    const JudgedStage& lead = group.lead();
    Findings findings = findingsOf(group);
    findings.mayMoveAlpha = isOwn && findings.grade == Grade::fine && !lead.assessor->isPerfectLattice() &&
                            scenario.quantity == Quantity::force && !scenario.locks.alpha &&
                            lead.assessor->runsAsModelled(lead.present.setting.method, *lead.run);
    const bool timed = ranking == Ranking::timed && findings.mayPin && !lead.present.isPlainEwald;
    // Settings that are not fine are mended with room to spare, or if there is none, without.
    const bool wantsRoom = !scenario.target && findings.grade != Grade::fine;
    GroupAdvice advice;
    Demand demand{group};
    std::vector<Setting> settings; // for each stage
    for (const double share : wantsRoom ? std::vector{0.5, 1.0} : std::vector{1.0}) {
        demand.shareOfLimits = share;
        advice.goal = demand.goal();
        if (findings.mayPin)
            settings = searchPinned(demand, scenario, findings, timed, advice, job.part(0, 0.6));
        else if (mustChange(findings) && !scenario.locks.mesh && !scenario.locks.alpha)
            settings = searchUnpinned(demand, scenario.locks, advice, job);
        if (!settings.empty())
            break;
    }
    if (!settings.empty())
        findings.best = settings.front();
    group.stages.front().present.setting = findings.present;

    advice.decision = decide(findings);
    if (advice.decision == Decision::mend || advice.decision == Decision::speedUp)
        propose(group, settings, advice);
    else if (advice.decision == Decision::tryAlpha)
        advice.betterAlpha = betterAlphaOf(demand, job.silent());
    if (isOwn && findings.mayPin && !lead.run->platform && advice.decision != Decision::noRemedy)
        advice.onCpu = fasterOnCpu(
            demand, scenario, (advice.proposed.empty() ? lead.present : advice.proposed.front()).setting.cost,
            job.part(0.6, 1));
    return advice;
}

} // namespace p3m
