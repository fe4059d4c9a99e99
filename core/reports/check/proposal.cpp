#include "core/reports/check/proposal.h"

#include "core/reports/tuning_space.h"
#include "core/tune/timed_choice.h"

#include <algorithm>

namespace p3m {
namespace {

/// One for each scheme, plain and interlaced. The cutoff belongs to the force field, and stays unless it is
/// freed.
std::vector<SearchSpace> spacesOf(const Assessor& assessor) {
    const SystemSummary& system = assessor.prepared().system();
    EngineLimits advised = adviceLimitsOf(assessor.run(), system.ensemble.cell);
    if (system.isSlab())
        advised.schemes = recordOf(assessor.run().engine).slab.schemes;
    Scenario asked = assessor.prepared().scenario();
    asked.locks.cutoff = asked.locks.cutoff || !asked.freeCutoff;

    std::vector<SearchSpace> spaces;
    for (const Scheme scheme : advised.schemes) {
        for (const bool interlaced : {false, true}) {
            if (interlaced && !advised.canInterlace)
                continue;
            asked.method.scheme = scheme;
            asked.method.interlaced = interlaced;
            SearchSpace space = searchSpaceOf(asked, system, assessor.frames());
            // Below order 3 the gradient of the assignment function jumps, which heats a run at any rms
            // error.
            space.lowestOrder = std::max(advised.lowestOrder, differentiatesAnalytically(scheme) ? 3 : 1);
            space.highestOrder = advised.highestOrder;
            space.leastMesh = advised.leastMesh;
            if (const std::vector<int> orders = ordersOf(space);
                !orders.empty() && !meshesOf(space, orders.back()).empty())
                spaces.push_back(space);
        }
    }
    return spaces;
}

} // namespace

Tuning searchForRun(Assessor& assessor, const Goal& goal, double usefulBelow, Ranking ranking,
                    const Job& job) {
    const TuningBasis basis =
        assessor.isPerfectLattice() && goal.isOfForce() ? TuningBasis::largerOfBoth : TuningBasis::measured;
    const CaseSearch search(assessor.prepared(), goal, basis, assessor.frames(), assessor.references());
    const Judging confirm = [&](const Setting& setting, const Job& /*job*/) {
        if (!assessor.runsAsModelled(setting.method))
            return Judgement{.setting = setting, .bound = unbounded};
        const Assessment& whole = assessor.assess(setting);
        return Judgement{.setting = whole.setting, .bound = whole.judgedAmount()};
    };
    std::vector<JudgedSpace> spaces;
    const auto add = [&](const SearchSpace& space) {
        spaces.push_back(search.judged(space, job));
        spaces.back().judge.confirm = confirm;
    };
    for (const SearchSpace& own : spacesOf(assessor)) {
        const SearchSpace suited = search.withGap(own, job);
        add(suited);
        if (suited.slab != own.slab)
            add(own);
    }
    // Timing may prefer a setting that the model puts second, so it gets the alternatives too.
    return tuneWith(spaces, {goal.aim, ranking == Ranking::timed, usefulBelow}, job);
}

std::optional<Setting> fastestOf(const Tuning& tuning, Assessor& assessor, const Goal& goal, Setting& present,
                                 const Job& job) {
    constexpr std::size_t mostTimed = 5;
    std::vector<Setting> settings = tuning.all();
    settings.resize(std::min(settings.size(), mostTimed));
    settings.push_back(present);
    settings = withTimes(std::move(settings), assessor.run().engine,
                         *assessor.prepared().configuration(job.silent()), job);
    present = settings.back();
    settings.pop_back();
    std::ranges::stable_sort(settings, {}, &Setting::timedSeconds);
    for (const Setting& setting : settings)
        if (assessor.runsAsModelled(setting.method) && assessor.assess(setting).judgedAmount() <= goal.aim)
            return setting;
    return std::nullopt;
}

} // namespace p3m
