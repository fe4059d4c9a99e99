#include "core/workbench/system_series.h"

#include "core/support/input_error.h"

#include <algorithm>
#include <bit>

namespace p3m {

SystemSeries::SystemSeries(Workbench& workbench, const Scenario& scenario, const Job& job)
    : first_(scenario.system) {

    if (!first_.snapshot) {
        size_ = static_cast<std::size_t>(scenario.seeds);
        return;
    }
    if (!scenario.frames)
        return;
    const auto count = static_cast<std::int64_t>(workbench.frameCount(first_, job));
    const auto fromStart = [&](std::int64_t frame) { return frame < 0 ? frame + count : frame; };
    const FrameRange& range = *scenario.frames;
    const SnapshotSource& source = *first_.snapshot;
    const std::int64_t first = fromStart(range.first);
    // A range may end past the file, as the last one does when a trajectory is split among machines.
    const std::int64_t last = std::min(fromStart(range.last), count - 1);
    if (first < 0 || first > last)
        throw InputError("There are no frames from " + std::to_string(range.first) + " to " +
                         std::to_string(range.last) + " in " +
                         (source.path.empty() ? source.run : source.path).string() +
                         ", whose frames are 0 to " + std::to_string(count - 1) + ".");
    first_.snapshot->frame = first;
    frameStep_ = range.step;
    size_ = static_cast<std::size_t>((last - first) / range.step + 1);
}

SystemSettings SystemSeries::operator[](std::size_t index) const {
    SystemSettings system = first_;
    if (system.snapshot)
        system.snapshot->frame += static_cast<std::int64_t>(index) * frameStep_;
    else
        system.generator.seed += index;
    return system;
}

Job SystemSeries::partOf(const Job& job, std::size_t index) const {
    const auto count = static_cast<double>(size_);
    return job.part(static_cast<double>(index) / count, static_cast<double>(index + 1) / count);
}

bool isPartialResultDue(std::size_t systemsDone) {
    constexpr std::size_t resultsPerDoubling = 16;
    return systemsDone % std::max<std::size_t>(std::bit_floor(systemsDone) / resultsPerDoubling, 1) == 0;
}

} // namespace p3m
