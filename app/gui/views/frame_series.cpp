#include "app/gui/views/frame_series.h"

#include "core/study/validation_report.h"

namespace p3m::gui {

FrameSeries measureFrameSeries(Workbench& workbench, const FrameSeriesRequest& request, const Job& job,
                               const std::function<void(const FrameSeries&)>& onFrame) {
    const Job quiet = job.silent();
    const std::vector<SystemSettings> systems = measuredSystems(workbench, request.scenario, quiet);
    FrameSeries series;
    for (const SystemSettings& system : systems) {
        job.report(1.0 * series.size() / systems.size(), "Measuring each frame");
        const bool known = workbench.knownReference(system) != nullptr;
        const auto reference = workbench.reference(system, quiet);
        const Ensemble ensemble = workbench.summary(system, quiet).ensemble;
        const double divisor = request.scenario.relative ? forceScaleOf(ensemble, reference.get()).force : 1;
        const MeasuredPoint point =
            measureErrors(*reference, request.method, std::array{request.alpha}, quiet).front();
        const double estimated = ErrorCurve(ensemble, request.method).at(request.alpha, quiet).total;
        series.push_back({system.snapshot ? 1.0 * system.snapshot->frame : 1.0 * system.generator.seed,
                          point.real.value / divisor, point.reciprocal.value / divisor,
                          point.total.value / divisor, estimated / divisor});
        if (!known)
            onFrame(series);
    }
    return series;
}

} // namespace p3m::gui
