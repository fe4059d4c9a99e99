#include "core/reports/check/mesh_search.h"

#include "core/reports/tuning_space.h"
#include "core/tune/timed_choice.h"

#include <algorithm>

namespace p3m {

std::vector<SearchSpace> advisedSpaces(const JudgedStage& stage, const Scenario& scenario,
                                       const std::optional<Platform>& platform) {
    SystemSummary system = stage.assessor->prepared().system();
    Run run = *stage.run;
    run.platform = platform;
    system.snapshot.value().run = std::make_shared<const Run>(run);
    EngineLimits advised = adviceLimitsOf(run, system.ensemble.cell);
    if (system.isSlab())
        advised.schemes = recordOf(run.engine).slab.schemes;
    const Method& present = stage.present.setting.method;
    Scenario asked = withSetting(scenario, stage.present.setting);
    asked.locks.cutoff = asked.locks.cutoff || !asked.freeCutoff;

    std::vector<SearchSpace> spaces;
    for (const Scheme scheme :
         asked.locks.scheme && !stage.isUnsound ? std::vector{present.scheme} : advised.schemes) {
        for (const bool interlaced : {false, true}) {
            if (asked.locks.scheme ? interlaced != present.interlaced : interlaced && !advised.canInterlace)
                continue;
            asked.method.scheme = scheme;
            asked.method.interlaced = interlaced;
            const SearchSpace space = searchSpaceOf(asked, system, stage.assessor->frames());
            if (const std::vector<int> orders = ordersOf(space);
                !orders.empty() && !meshesOf(space, orders.back()).empty())
                spaces.push_back(space);
        }
    }
    return spaces;
}

Tuning searchMeshes(const std::vector<SearchSpace>& spaces, const Demand& demand, double usefulBelow,
                    Ranking ranking, const Job& job) {
    const JudgedStage& lead = demand.group.lead();
    const Assessor& assessor = *lead.assessor;
    const Goal goal = demand.goal();
    if (!(goal.aim > 0))
        throw OutOfReach(OutOfReach::Cause::rounding, roundingFloorOf(assessor.prepared().ensemble()));
    const TuningBasis basis =
        assessor.isPerfectLattice() && goal.isOfForce() ? TuningBasis::largerOfBoth : TuningBasis::measured;
    const CaseSearch search(assessor.prepared(), goal, basis, assessor.frames(), assessor.references());
    std::vector<JudgedSpace> judged;
    const auto add = [&](const SearchSpace& space) {
        ErrorJudge& judge = judged.emplace_back(search.judged(space, job)).judge;
        judge.costs = assessor.costsIn(*lead.run);
        judge.confirm = [&](const Setting& setting, const Job& /*job*/) {
            return Judgement{.setting = lead.assess(setting).setting,
                             .bound = goal.aim * demand.excessOf(setting)};
        };
    };
    for (const SearchSpace& own : spaces) {
        const SearchSpace suited = search.withGap(own, job);
        add(suited);
        if (suited.slab != own.slab)
            add(own);
    }
    // Timing may prefer a setting that the model puts second, so it gets the alternatives too.
    return tuneWith(judged, {goal.aim, ranking == Ranking::timed, usefulBelow}, job);
}

std::optional<Setting> fastestOf(const Tuning& tuning, const Demand& demand, Setting& present,
                                 const Job& job) {
    constexpr std::size_t mostTimed = 5;
    const JudgedStage& lead = demand.group.lead();
    std::vector<Setting> settings = tuning.all();
    settings.resize(std::min(settings.size(), mostTimed));
    settings.push_back(present);
    settings = withTimes(std::move(settings), lead.run->engine,
                         *lead.assessor->prepared().configuration(job.silent()), job);
    for (Setting& setting : settings) // the trial's box stays, so it never rebuilds the influence function
        setting.timedSeconds = setting.timedSeconds.value_or(0) *
                               (1 + setting.cost.rebuild / (setting.cost.pairs + setting.cost.assignment +
                                                            setting.cost.transforms));
    present = settings.back();
    settings.pop_back();
    std::ranges::stable_sort(settings, {}, &Setting::timedSeconds);
    const auto fastest =
        std::ranges::find_if(settings, [&](const Setting& one) { return demand.excessOf(one) <= 1; });
    return fastest == settings.end() ? std::nullopt : std::optional(*fastest);
}

} // namespace p3m
