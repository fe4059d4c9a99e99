#include "core/tune/judges/frames_judge.h"

#include "core/estimate/layers.h"
#include "core/estimate/real_space.h"
#include "core/support/parallel.h"

#include <algorithm>

namespace p3m {
namespace {

std::vector<ErrorParts> errorsByFrame(const Method& method, double alpha, std::span<const Ensemble> frames,
                                      const Job& job) {
    std::vector<ErrorParts> errors(frames.size());
    parallelForEach(frames.size(), [&](std::size_t index) {
        errors[index] = {method.cutoff, alpha,
                         exactRealSpaceError(frames[index], method.cutoff, alpha, method.slab),
                         FullEstimate(frames[index], method).at(alpha, job.silent())};
    });
    return errors;
}

double worstLayersOf(const std::optional<Slab>& slab, std::span<const Ensemble> frames) {
    double worst = 0;
    for (const Ensemble& frame : frames)
        worst = std::max(worst, slab ? layerError(frame, *slab) : 0);
    return worst;
}

double worstTotalOf(const std::vector<ErrorParts>& errors, double layers) {
    double worst = 0;
    for (const ErrorParts& error : errors)
        worst = std::max(worst, error.total());
    return std::hypot(worst, layers);
}

/// Searches in the largest cell, where a mesh is coarsest, and checks each proposal in all the others.
class FramesSearch {
public:
    FramesSearch(const SearchSpace& space, double target, std::span<const Ensemble> frames, const Job& job)
        : target_(target), frames_(frames), job_(job),
          largest_(static_cast<std::size_t>(
              std::ranges::max_element(frames, {},
                                       [](const Ensemble& frame) { return frame.cell.volume(); }) -
              frames.begin())),
          search_(fittingAllFrames(space), CostModel(frames[largest_]), job,
                  {.layers = worstLayersOf(space.slab, frames)}) {
        requireRoomBeside(search_.layers(), target);
    }

    std::optional<Setting> cheapest(const Restriction& restriction) {
        // Each miss corrects the search. Aiming a little lower each time makes sure that it ends.
        double aim = target_;
        for (int round = 0; round < 20; ++round) {
            const auto proposal = search_.cheapest(aim, restriction, Precision::standard);
            if (!proposal)
                break;
            if (const Setting setting = checked(*proposal); setting.total <= target_)
                return setting;
            aim *= 0.99;
        }
        return std::nullopt;
    }

    Setting mostAccurate() { return checked(search_.mostAccurate()); }

private:
    SearchSpace fittingAllFrames(SearchSpace space) const {
        for (const Ensemble& frame : frames_) {
            space.ensemble = frame;
            requireValid(space);
            space.cutoffLimit = longestCutoffOf(space);
        }
        space.ensemble = frames_[largest_];
        return space;
    }

    /// Gives the setting the worst frame's error, and tells the search how much worse each part can be.
    Setting checked(Setting setting) {
        const std::vector<ErrorParts> errors = errorsByFrame(setting.method, setting.alpha, frames_, job_);
        const auto worstOverOwn = [&](double ErrorParts::*part) {
            return boundedError(std::ranges::max(errors, {}, part).*part) /
                   boundedError(errors[largest_].*part);
        };
        search_.calibrate(setting, {worstOverOwn(&ErrorParts::real), worstOverOwn(&ErrorParts::mesh)});
        setting.total = worstTotalOf(errors, search_.layers());
        return setting;
    }

    double target_;
    std::span<const Ensemble> frames_;
    Job job_;
    std::size_t largest_;
    SettingSearch search_;
};

} // namespace

double worstErrorOf(const Method& method, double alpha, std::span<const Ensemble> frames, const Job& job) {
    return worstTotalOf(errorsByFrame(method, alpha, frames, job), worstLayersOf(method.slab, frames));
}

Tuning tuneOnFrames(const SearchSpace& space, double target, std::span<const Ensemble> frames,
                    const Job& job) {
    SearchSpace first = space;
    first.ensemble = frames.front();
    // Below the rounding of doubles, one frame is enough to refuse the target.
    if (frames.size() == 1 || !(target >= roundingFloorOf(first.ensemble)))
        return tune(first, target, job);
    FramesSearch search(space, target, frames, job);
    std::optional<Setting> best = search.cheapest({});
    if (!best) {
        best = search.mostAccurate();
        if (best->total > target)
            throw OutOfReach(OutOfReach::Cause::estimatedError, best->total, best->method);
    }
    return withAlternatives(*best,
                            [&](const Restriction& restriction) { return search.cheapest(restriction); });
}

} // namespace p3m
