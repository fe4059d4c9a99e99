#include "core/reports/check/stages.h"

#include "core/engines/run_reader.h"

#include <algorithm>
#include <numeric>

namespace p3m {
namespace {

JudgedStage judge(const Case& prepared, const std::shared_ptr<Assessor>& assessor) {
    const std::shared_ptr<const Run> run = prepared.system().run();
    const bool isAssessors = run == assessor->prepared().system().run();
    JudgedStage stage{.index = run->stage,
                      .run = run,
                      .assessor = assessor,
                      .followsBarostat = !run->stages.empty() && run->stages[run->stage].followsBarostat,
                      .isUnsound = isUnsoundIn(*run, prepared.method().scheme)};
    stage.present =
        keepsPlainEwald(prepared.scenario(), *run)
            ? assessor->assessPlainEwald(*run)
            : stage.assess({prepared.method(), isAssessors ? assessor->estimate().chosen.alpha : run->alpha});
    if (prepared.scenario().target)
        stage.target = goalOf(prepared, assessor->estimate().scale);
    return stage;
}

/// The first and then the last, which has the most extreme box of a loop, and then the others in their order.
std::vector<std::size_t> orderOfJudging(std::size_t count) {
    std::vector<std::size_t> order(count);
    std::iota(order.begin(), order.end(), std::size_t{0});
    std::rotate(order.begin() + 1, order.end() - (count > 1 ? 1 : 0), order.end());
    return order;
}

} // namespace

bool isUnsoundIn(const Run& run, Scheme scheme) {
    return run.slab && scheme == run.method.scheme &&
           std::ranges::count(recordOf(run.engine).slab.schemes, scheme) == 0;
}

bool StageGroup::mayPin() const {
    const Run& first = *lead().run;
    if (readerOf(first).applyRule == nullptr)
        return true; // such an engine never chooses anew either
    return whyUnjudged.empty() && std::ranges::all_of(stages, [&](const JudgedStage& stage) {
               const Method& method = stage.run->method;
               return stage.assessor == lead().assessor && !stage.followsBarostat &&
                      !stage.run->deformation && method.cutoff == first.method.cutoff &&
                      method.slab == first.method.slab;
           });
}

std::vector<StageGroup> judgeStages(const Case& prepared, const Job& job) {
    constexpr std::size_t mostBoxes = 6; // each takes an Ewald sum
    const Run& chosen = *prepared.system().run();
    std::vector<std::shared_ptr<Assessor>> assessors{
        std::make_shared<Assessor>(prepared, job.part(0, chosen.stages.size() > 1 ? 0.5 : 1))};
    std::vector<StageGroup> groups{{{judge(prepared, assessors.front())}}};
    if (chosen.stages.empty())
        return groups;

    const Stage& own = chosen.stages[chosen.stage];
    std::map<std::size_t, std::size_t> groupOfLines{{own.firstOfLines, 0}};
    for (const std::size_t index : orderOfJudging(chosen.stages.size())) {
        const Stage& stage = chosen.stages[index];
        if (!stage.whyUnknown && (stage.firstAlike != index || index == own.firstAlike))
            continue;
        if (groupOfLines.emplace(stage.firstOfLines, groups.size()).second)
            groups.emplace_back();
        StageGroup& group = groups[groupOfLines[stage.firstOfLines]];
        try {
            if (stage.whyUnknown)
                throw InputError(*stage.whyUnknown);
            if (assessors.size() > mostBoxes)
                throw InputError(describe(stage.line) +
                                 " comes after more boxes than one check measures: choose it with --stage.");
            job.report(0.5, "Judging stage " + std::to_string(index));
            const Case other = prepared.ofStage(index, job.silent());
            const auto alike =
                std::ranges::find_if(assessors, [&](const auto& one) { return one->hasAtomsOf(other); });
            group.stages.push_back(
                judge(other, alike != assessors.end()
                                 ? *alike
                                 : assessors.emplace_back(std::make_shared<Assessor>(other, job.silent()))));
        } catch (const InputError& error) {
            group.whyUnjudged.emplace_back(error.what());
        }
    }
    return groups;
}

} // namespace p3m
