#include "core/workbench/system_series.h"

#include "core/support/input_error.h"
#include "core/support/limits.h"

#include <algorithm>
#include <bit>

namespace p3m {
namespace {

SystemSettings withPlainSum(SystemSettings system) {
    system.plainSum = true;
    return system;
}

} // namespace

SystemSeries::SystemSeries(Workbench& workbench, const Scenario& scenario, const Job& job)
    : first_(scenario.system) {
    requireValid(scenario);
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

std::vector<Ensemble> ensemblesOf(Workbench& workbench, const SystemSeries& systems, const Job& job) {
    std::vector<Ensemble> ensembles{workbench.summary(systems.front(), job.silent()).ensemble};
    if (!systems.front().snapshot)
        return ensembles; // a seed changes neither the cell nor the charges
    for (std::size_t index = 1; index < systems.size(); ++index) {
        systems.partOf(job, index).report(0, "Reading frames");
        const Ensemble ensemble = workbench.summary(systems[index], job.silent()).ensemble;
        if (ensemble != ensembles.back())
            ensembles.push_back(ensemble);
    }
    return ensembles;
}

References referencesOf(Workbench& workbench, const SystemSeries& systems, const Job& job,
                        double smallestError) {
    const auto charges = workbench.summary(systems.front(), job.silent()).ensemble.charges.charged;
    if (systems.size() > 1 &&
        static_cast<double>(systems.size()) * static_cast<double>(charges) > limits::particles)
        throw InputError("Tuning on " + std::to_string(systems.size()) + " systems would hold more than " +
                         std::to_string(limits::particles) + " charges at once: take fewer frames or seeds.");
    References references;
    references.reserve(systems.size());
    for (std::size_t index = 0; index < systems.size(); ++index) {
        auto& reference =
            references.emplace_back(workbench.reference(systems[index], systems.partOf(job, index)));
        if (needsPlainSum(*reference, std::array{MeasuredPoint{.total = {smallestError}}}))
            reference = workbench.reference(withPlainSum(systems[index]), job.silent());
    }
    return references;
}

CurveAndReference measureSystem(Workbench& workbench, const SystemSettings& system, const Method& method,
                                std::span<const double> alphas, const Job& job,
                                const PointListener& onPoint) {
    const double referenceShare = alphas.size() > 5 ? 0.35 : 0.75; // of the time, roughly
    CurveAndReference measured{workbench.reference(system, job.part(0, referenceShare))};
    measured.curve = measureErrors(*measured.reference, method, alphas, job.part(referenceShare, 1), onPoint);
    if (needsPlainSum(*measured.reference, measured.curve)) {
        job.report(1, "Taking the plain Ewald sum, for so small an error");
        measured.reference = workbench.reference(withPlainSum(system), job.silent());
        measured.curve = measureErrors(*measured.reference, method, alphas, job.silent());
    }
    return measured;
}

bool isPartialResultDue(std::size_t systemsDone) {
    constexpr std::size_t resultsPerDoubling = 16;
    return systemsDone % std::max<std::size_t>(std::bit_floor(systemsDone) / resultsPerDoubling, 1) == 0;
}

} // namespace p3m
