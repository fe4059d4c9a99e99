#include "app/gui/views/frame_series.h"

#include "core/system/charges.h"

namespace p3m::gui {

std::vector<FrameErrors> FrameSeries::measure(const Request& request, const Job& job,
                                              const Listener& onFrame) {
    constexpr std::size_t mostKeptCharges = 1'000'000;
    if (std::exchange(system_, request.scenario.system) != system_)
        references_.clear();
    const std::vector<SystemSettings> systems = measuredSystems(workbench_, request.scenario, job.silent());
    std::vector<FrameErrors> series;
    for (const SystemSettings& system : systems) {
        job.report(1.0 * series.size() / systems.size(), "Measuring each frame");
        const double number = system.snapshot ? 1.0 * system.snapshot->frame : 1.0 * system.generator.seed;
        const bool known = references_.contains(number);
        const auto reference = known ? references_[number] : workbench_.reference(system, job.silent());
        if (references_.size() * reference->charged.size() < mostKeptCharges)
            references_[number] = reference;

        const Ensemble ensemble{reference->charged.cell, sumsOf(reference->charged.charges),
                                reference->interaction.prefactor};
        const double divisor = request.scenario.relative ? forceScaleOf(ensemble, reference.get()).force : 1;
        const MeasuredPoint point =
            measureErrors(*reference, request.method, std::array{request.alpha}, job.silent()).front();
        const double estimated = ErrorCurve(ensemble, request.method).at(request.alpha, job.silent()).total;
        series.push_back({number, point.real.value / divisor, point.reciprocal.value / divisor,
                          point.total.value / divisor, estimated / divisor});
        if (!known)
            onFrame(series);
    }
    return series;
}

} // namespace p3m::gui
