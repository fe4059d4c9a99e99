#include "core/measure/validation.h"

#include "core/forces/p3m_parts.h"
#include "core/measure/error_split.h"
#include "core/measure/image_layers.h"
#include "core/measure/rms_statistics.h"
#include "core/support/number_text.h"
#include "core/support/parallel.h"
#include "core/system/charge_sites.h"

#include <algorithm>
#include <map>
#include <mutex>

namespace p3m {
namespace {

P3mParts partsOnTargets(const Reference& reference, const Method& method, const Job& job) {
    if (method.slab)
        requireSlabReference(reference);
    return {reference.charged, reference.targets, method, reference.interaction, job.silent()};
}

/// P3M less Ewald, from P3M on the reference's targets, as their atoms feel it.
ForcesAndEnergy totalErrors(const Reference& reference, ForcesAndEnergy sum) {
    for (std::size_t target = 0; target < sum.forces.size(); ++target)
        sum.forces[target] -= reference.forces[target];
    spreadSiteForces(reference.charged, reference.targets, sum.forces);
    sum.energy -= reference.energy;
    return sum;
}

/// What the points of one curve share.
struct CurveMeasurer {
    const Reference& reference;
    const Method& method;
    const P3mParts& parts;
    std::vector<Vec3> layers; ///< the errors from a slab's images; empty without one
    RmsStatistics statistics;

    MeasuredPoint measure(const ErrorSplit& split, const RealSpaceRequest& request,
                          const RealSpaceResult& real, const Job& job) const {
        const double prefactor = reference.interaction.prefactor;
        const ForcesAndEnergy meshPart = parts.mesh(request.alpha, job);
        const ForcesAndEnergy total = totalErrors(reference, parts.whole(request.alpha, real, meshPart));
        std::vector<Vec3> known = request.withTail ? real.tailForces : split.waveForces(request.alpha, job);
        for (std::size_t target = 0; target < known.size(); ++target)
            known[target] =
                prefactor * (request.withTail ? -known[target] : meshPart.forces[target] - known[target]);
        spreadSiteForces(reference.charged, reference.targets, known);
        std::vector<Vec3> other(known.size());
        for (std::size_t target = 0; target < known.size(); ++target)
            other[target] = total.forces[target] - known[target];
        for (std::size_t target = 0; target < layers.size(); ++target)
            other[target] -= layers[target];
        return {request.alpha,
                statistics.of(request.withTail ? known : other),
                statistics.of(request.withTail ? other : known),
                statistics.of(total.forces),
                reference.sampled() ? std::nullopt : std::optional(total.energy),
                layers.empty() ? Measurement{} : statistics.of(layers)};
    }

    /// Calls onPoint(index, point) for each α of the split, never twice at once.
    void measureAll(const ErrorSplit& split, const Job& job,
                    const std::function<void(std::size_t, const MeasuredPoint&)>& onPoint) const {
        const std::span<const RealSpaceRequest> requests = split.requests();
        // Only a few α are worked on at once, so that memory grows with N and the mesh alone.
        constexpr double budget = 3e8;
        const auto batchSize = static_cast<std::size_t>(std::clamp(
            budget / (2 * sizeof(Vec3)) / static_cast<double>(reference.targets.size()), 1.0, 256.0));
        const bool sideBySide =
            (MeshSum::workingBytes(method) + split.workingBytes()) * threadCount() < budget;
        const auto share = [&](std::size_t done) {
            return static_cast<double>(done) / static_cast<double>(requests.size());
        };
        std::mutex listenerMutex;
        for (std::size_t begin = 0; begin < requests.size(); begin += batchSize) {
            const auto batch = requests.subspan(begin, std::min(batchSize, requests.size() - begin));
            const Job batchJob = job.part(share(begin), share(begin + batch.size()));
            const auto real = parts.realSpace(batch, batchJob.part(0, 0.4));
            double done = 0;
            parallelFor(batch.size(), sideBySide ? 1 : batch.size(), [&](std::size_t from, std::size_t to) {
                for (std::size_t member = from; member < to; ++member) {
                    const MeasuredPoint point = measure(split, batch[member], real[member], job.silent());
                    const std::lock_guard lock(listenerMutex);
                    batchJob.report(0.4 + 0.6 * ++done / static_cast<double>(batch.size()), "Running P3M");
                    onPoint(begin + member, point);
                }
            });
        }
    }
};

} // namespace

std::vector<MeasuredPoint> measureErrors(const Reference& reference, const Method& method,
                                         std::span<const double> alphas, const Job& job,
                                         const PointListener& onPoint) {
    for (const double alpha : alphas)
        requirePositive(alpha, "α");
    job.report(0, "Spreading charges");
    const P3mParts parts = partsOnTargets(reference, method, job);
    const CurveMeasurer measurer{reference, method, parts,
                                 method.slab ? layerForceErrors(reference, *method.slab, job.silent())
                                             : std::vector<Vec3>(),
                                 RmsStatistics(reference, job)};
    std::vector<MeasuredPoint> points(alphas.size());
    const auto deliver = [&](std::size_t index, const MeasuredPoint& point) {
        points[index] = point;
        if (onPoint)
            onPoint(point);
    };

    std::map<std::size_t, MeasuredPoint> unresolved;
    {
        const ErrorSplit split(reference, parts.periodic(), method, alphas, job.part(0, 0.1));
        measurer.measureAll(split, job.part(0.1, 1), [&](std::size_t index, const MeasuredPoint& point) {
            if (split.resolves(index, point))
                deliver(index, point);
            else
                unresolved[index] = point;
        });
    }
    if (unresolved.empty())
        return points;
    std::vector<std::size_t> indices;
    std::vector<MeasuredPoint> blurred;
    for (const auto& [index, point] : unresolved) {
        indices.push_back(index);
        blurred.push_back(point);
    }
    measurer.measureAll(
        ErrorSplit(reference, parts.periodic(), method, blurred, job.silent()), job.silent(),
        [&](std::size_t retry, const MeasuredPoint& point) { deliver(indices[retry], point); });
    return points;
}

bool needsPlainSum(const Reference& reference, std::span<const MeasuredPoint> points) {
    return std::ranges::any_of(points, [&](const MeasuredPoint& point) {
        return reference.residual.value_or(0) > 1e-3 * point.total.value;
    });
}

std::vector<Vec3> forceErrors(const Reference& reference, const Method& method, double alpha,
                              const Job& job) {
    const P3mParts parts = partsOnTargets(reference, method, job);
    ForcesAndEnergy meshPart = parts.mesh(alpha, job.silent());
    const auto real = parts.realSpace(std::array{RealSpaceRequest{alpha}}, job);
    return totalErrors(reference, parts.whole(alpha, real.front(), std::move(meshPart))).forces;
}

std::vector<MeasuredPoint> averageOverSystems(std::span<const std::vector<MeasuredPoint>> systems) {
    if (systems.size() <= 1)
        return systems.empty() ? std::vector<MeasuredPoint>() : systems.front();
    std::vector<MeasuredPoint> average = systems.front();
    for (std::size_t index = 0; index < average.size(); ++index) {
        for (const auto part : {&MeasuredPoint::real, &MeasuredPoint::reciprocal, &MeasuredPoint::total,
                                &MeasuredPoint::layers}) {
            std::vector<Measurement> measurements;
            for (const std::vector<MeasuredPoint>& system : systems)
                measurements.push_back(system[index].*part);
            average[index].*part = rmsOverSystems(measurements);
        }
        double meanSquare = 0;
        bool known = true;
        for (const std::vector<MeasuredPoint>& system : systems) {
            known = known && system[index].energyError;
            meanSquare +=
                squared(system[index].energyError.value_or(0)) / static_cast<double>(systems.size());
        }
        average[index].energyError = known ? std::optional(std::sqrt(meanSquare)) : std::nullopt;
    }
    return average;
}

} // namespace p3m
