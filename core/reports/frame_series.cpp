#include "core/reports/frame_series.h"

#include "core/measure/validation.h"
#include "core/workbench/system_series.h"

namespace p3m {

FrameSeries measureFrameSeries(Workbench& workbench, const FrameSeriesRequest& request, const Job& job,
                               const std::function<void(const FrameSeries&)>& onPartial) {
    const Job quiet = job.silent();
    const SystemSeries systems(workbench, request.scenario, quiet);
    FrameSeries series;
    for (std::size_t index = 0; index < systems.size(); ++index) {
        systems.partOf(job, index).report(0, "Measuring each frame");
        const SystemSettings system = systems[index];
        const CurveAndReference measured =
            measureSystem(workbench, system, request.method, std::array{request.alpha}, quiet);
        const Ensemble ensemble = workbench.summary(system, quiet).ensemble;
        const double divisor =
            request.scenario.relative ? forceScaleOf(ensemble, *measured.reference).force : 1;
        const MeasuredPoint& point = measured.curve.front();
        const double estimated = ErrorCurve(ensemble, request.method).at(request.alpha, quiet).total;
        series.push_back({system.snapshot ? static_cast<double>(system.snapshot->frame)
                                          : static_cast<double>(system.generator.seed),
                          point.real.value / divisor, point.reciprocal.value / divisor,
                          point.total.value / divisor, estimated / divisor});
        if (onPartial && isPartialResultDue(series.size()))
            onPartial(series);
    }
    return series;
}

} // namespace p3m
