#include "core/measure/quantity_bound.h"

#include "core/measure/quantity_errors.h"

#include <algorithm>
#include <cmath>

namespace p3m {

QuantityPoint inUnitOf(const Observable& observable, QuantityPoint point) {
    for (ErrorStatistics* const part : {&point.real, &point.mesh})
        *part = {observable.unitFactor * part->bias, observable.unitFactor * part->deviation};
    return point;
}

double boundOf(const QuantityPoint& point) {
    return std::hypot(std::abs(point.real.bias) + std::abs(point.mesh.bias), point.total().deviation);
}

std::vector<QuantityMeasurement> measureWithBound(const Reference& reference, const Method& method,
                                                  std::span<const double> alphas,
                                                  const Observable& observable, const Job& job) {
    const std::vector<MeasuredQuantities> measured =
        measureQuantities(reference, method, alphas, job, observable.potential);
    // Interlacing has no estimate. The mean of two meshes scatters no more than one of them.
    Method plain = method;
    plain.interlaced = false;
    const Ensemble ensemble{reference.charged.cell, sumsOf(reference.charged.charges),
                            reference.interaction.prefactor};
    const std::vector<QuantityPoint> estimated =
        QuantityCurve(ensemble, plain, observable.quantity, Precision::rough, observable.potential)
            .along(alphas, job.silent());
    std::vector<QuantityMeasurement> points;
    points.reserve(alphas.size());
    for (std::size_t index = 0; index < alphas.size(); ++index) {
        const SignedError& error = measured[index].of(observable.quantity);
        const QuantityPoint parts = inUnitOf(observable, {alphas[index],
                                                          {error.real, estimated[index].real.deviation},
                                                          {error.mesh, estimated[index].mesh.deviation}});
        points.push_back({alphas[index], parts.total().bias, parts, boundOf(parts)});
    }
    return points;
}

std::vector<QuantityMeasurement>
combinedOverSystems(std::span<const std::vector<QuantityMeasurement>> systems) {
    if (systems.size() <= 1)
        return systems.empty() ? std::vector<QuantityMeasurement>() : systems.front();
    const double share = 1 / static_cast<double>(systems.size());
    std::vector<QuantityMeasurement> combined = systems.front();
    for (std::size_t index = 0; index < combined.size(); ++index) {
        QuantityMeasurement& all = combined[index];
        all.error = all.parts.real.bias = all.parts.mesh.bias = 0;
        for (const std::vector<QuantityMeasurement>& system : systems) {
            const QuantityMeasurement& own = system[index];
            all.error = std::hypot(all.error, std::sqrt(share) * own.error);
            all.parts.real.bias += share * own.parts.real.bias;
            all.parts.mesh.bias += share * own.parts.mesh.bias;
            all.bound = std::max(all.bound, own.bound);
        }
    }
    return combined;
}

} // namespace p3m
