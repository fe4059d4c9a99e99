#include "core/tune/judges/frames_judge.h"

#include "core/estimate/full.h"
#include "core/estimate/layers.h"
#include "core/estimate/real_space.h"
#include "core/support/parallel.h"

#include <algorithm>

namespace p3m {
namespace {

double worstLayersOf(const std::optional<Slab>& slab, std::span<const Ensemble> frames) {
    double worst = 0;
    for (const Ensemble& frame : frames)
        worst = std::max(worst, slab ? layerError(frame, *slab) : 0);
    return worst;
}

Judgement estimatedOnFrames(Setting setting, std::span<const Ensemble> frames, const Job& job) {
    const Method& method = setting.method;
    std::vector<ErrorParts> errors(frames.size());
    parallelForEach(frames.size(), [&](std::size_t index) {
        errors[index].real = exactRealSpaceError(frames[index], method.cutoff, setting.alpha, method.slab);
        errors[index].mesh = FullEstimate(frames[index], method).at(setting.alpha, job.silent());
    });
    const ErrorParts worst = std::ranges::max(errors, {}, [](const ErrorParts& one) { return one.total(); });
    setting.total = std::hypot(worst.total(), worstLayersOf(method.slab, frames));
    return {setting, worst.real, worst.mesh, setting.total, setting.total};
}

} // namespace

double worstErrorOf(const Method& method, double alpha, std::span<const Ensemble> frames, const Job& job) {
    return estimatedOnFrames({method, alpha}, frames, job).error;
}

JudgedSpace judgedOnFrames(SearchSpace space, const std::vector<Ensemble>& frames) {
    for (const Ensemble& frame : frames) {
        space.ensemble = frame;
        requireValid(space);
        space.cutoffLimit = longestCutoffOf(space);
    }
    space.ensemble = std::ranges::max(frames, {}, [](const Ensemble& frame) { return frame.cell.volume(); });
    return {space,
            {.assess = [frames](const Setting& setting,
                                const Job& job) { return estimatedOnFrames(setting, frames, job); },
             .costs = CostModel(space.ensemble),
             .hints = {.layers = worstLayersOf(space.slab, frames)},
             .floor = roundingFloorOf(space.ensemble),
             .firstAim = 1}};
}

JudgedSpace judgedOnLattice(const SearchSpace& space, const std::vector<Ensemble>& frames,
                            const ErrorJudge& measuring) {
    JudgedSpace judged = judgedOnFrames(space, frames);
    judged.judge.costs = measuring.costs;
    judged.judge.measures = true;
    judged.judge.assess = [estimate = judged.judge.assess,
                           measure = measuring.confirm ? measuring.confirm : measuring.assess](
                              const Setting& setting, const Job& job) {
        const Judgement estimated = estimate(setting, job);
        Judgement measured = measure(estimated.setting, job);
        measured.bound = measured.error; // a lattice is no draw from an ensemble, so it gets no margin
        return estimated.error >= measured.error ? Judgement{measured.setting, estimated.real, estimated.mesh,
                                                             estimated.error, estimated.bound}
                                                 : measured;
    };
    return judged;
}

} // namespace p3m
