#include "core/forces/real_space_sum.h"

#include "core/forces/radial_moments.h"
#include "core/forces/screened_field.h"
#include "core/support/input_error.h"
#include "core/support/number_text.h"
#include "core/support/parallel.h"
#include "core/support/simd.h"

#include <atomic>
#include <numeric>
#include <utility>

namespace p3m {
namespace {

/// Beyond this α·r the screening underflows.
constexpr double underflowArgument = 26.5;

P3M_KERNELS_BEGIN

/// The targets in pieces for the threads. Neighbours come in turn, since they share the cache.
class TargetPieces {
public:
    TargetPieces(const Configuration& configuration, std::span<const std::size_t> targets, double radius,
                 const Job& job)
        : grain_(static_cast<std::size_t>(std::clamp(
              2e5 / (checkedNeighbourCount(configuration, targets.size(), radius) + 1), 1.0, 256.0))),
          grid_(configuration, radius, job), order_(grid_.inGridOrder(targets)) {}

    const NeighbourGrid& grid() const { return grid_; }
    std::size_t count() const { return (order_.size() + grain_ - 1) / grain_; }

    /// Calls visit(register, number, indices of targets) for each piece.
    template <class Visit>
    void forEach(const Job& job, const Visit& visit) const {
        std::atomic<std::size_t> done = 0;
        parallelFor(order_.size(), grain_, [&](std::size_t begin, std::size_t end) {
            simd::run([&](auto widest) {
                visit(widest, begin / grain_, std::span(order_).subspan(begin, end - begin));
            });
            job.report(static_cast<double>(done += end - begin) / static_cast<double>(order_.size()),
                       "Summing pairs");
        });
    }

private:
    std::size_t grain_;
    NeighbourGrid grid_;
    std::vector<std::size_t> order_;
};

/// One pass over the pairs, for several requests.
std::vector<RealSpaceResult> sumsByMoments(const Configuration& configuration,
                                           std::span<const std::size_t> targets, double cutoff,
                                           std::span<const RealSpaceRequest> requests, double radius,
                                           const Job& job) {
    const TargetPieces pieces(configuration, targets, radius, job);
    double binningAlpha = 0;
    for (const RealSpaceRequest& request : requests)
        binningAlpha = std::max(binningAlpha, request.alpha / RadialBins::wideningFor(request.tolerance));
    const RadialBins bins(cutoff, radius, binningAlpha);
    std::vector<Screening> screenings;
    screenings.reserve(requests.size());
    for (const RealSpaceRequest& request : requests)
        screenings.emplace_back(bins, request.alpha, searchRadius(cutoff, request));
    std::vector<RealSpaceResult> results(requests.size());
    parallelForEach(requests.size(), [&](std::size_t request) {
        job.throwIfCancelled();
        results[request].forces.resize(targets.size());
        results[request].tailForces.resize(requests[request].withTail ? targets.size() : 0);
    });

    std::vector<std::vector<double>> energies(requests.size(), std::vector<double>(pieces.count()));
    pieces.forEach(
        job, [&]<class Register>(Register, std::size_t piece, std::span<const std::size_t> members) {
            RadialMoments moments(pieces.grid(), bins, coincidenceDistance(configuration.cell));
            for (const std::size_t target : members) {
                for (const RealSpaceResult& result : results) { // they are not in the grid's order
                    __builtin_prefetch(&result.forces[target], 1);
                    if (!result.tailForces.empty())
                        __builtin_prefetch(&result.tailForces[target], 1);
                }
                moments.collect<Register>(pieces.grid().placeOf(targets[target]), job);
                const double charge = configuration.charges[targets[target]];
                for (std::size_t request = 0; request < requests.size(); ++request) {
                    const Screening& screening = screenings[request];
                    results[request].forces[target] =
                        charge * moments.field<Register>(screening, 0, bins.innerCount);
                    if (requests[request].withTail)
                        results[request].tailForces[target] =
                            charge * moments.field<Register>(screening, bins.innerCount, screening.binCount);
                }
            }
            for (std::size_t request = 0; request < requests.size(); ++request)
                energies[request][piece] = moments.energy(screenings[request], requests[request].alpha);
        });
    for (std::size_t request = 0; request < requests.size(); ++request)
        results[request].energy = std::accumulate(energies[request].begin(), energies[request].end(), 0.0);
    return results;
}

P3M_KERNELS_END

} // namespace

void addRealSpace(const RealSpaceResult& real, ForcesAndEnergy& sum) {
    for (std::size_t target = 0; target < sum.forces.size(); ++target)
        sum.forces[target] += real.forces[target];
    sum.energy += real.energy;
}

double tailRadius(double cutoff, double alpha) {
    return std::sqrt(std::max(squared(convergedArgument), squared(alpha * cutoff) + 12)) / alpha;
}

double searchRadius(double cutoff, const RealSpaceRequest& request) {
    if (request.alpha * cutoff > underflowArgument)
        return 1.2 * convergedArgument / request.alpha;
    return request.withTail ? request.reach.value_or(tailRadius(cutoff, request.alpha)) : cutoff;
}

std::vector<PairBatch> pairBatches(double cutoff, std::span<const RealSpaceRequest> requests,
                                   double largestArgument) {
    std::vector<std::size_t> byAlpha = allIndices(requests.size());
    std::ranges::sort(byAlpha, std::greater(), [&](std::size_t request) { return requests[request].alpha; });
    std::vector<PairBatch> batches;
    for (const std::size_t request : byAlpha) {
        const double radius = searchRadius(cutoff, requests[request]);
        if (batches.empty() || radius * requests[batches.back().members.front()].alpha > largestArgument)
            batches.emplace_back();
        batches.back().members.push_back(request);
        batches.back().radius = std::max(batches.back().radius, radius);
    }
    return batches;
}

double checkedNeighbourCount(const Configuration& configuration, std::size_t targets, double radius) {
    const double neighbours = 4.2 * radius * radius * radius * static_cast<double>(configuration.size()) /
                              configuration.cell.volume();
    if (const double pairs = neighbours * static_cast<double>(targets); pairs > 3e11)
        throw InputError("The real-space sum out to " + formatNumber(radius) + " has " +
                         formatNumber(pairs, 2) + " pairs, too many to measure. Choose a shorter cutoff.");
    return neighbours;
}

std::vector<std::size_t> allIndices(std::size_t count) {
    std::vector<std::size_t> indices(count);
    std::iota(indices.begin(), indices.end(), 0);
    return indices;
}

P3M_KERNELS_BEGIN

RealSpaceByTarget realSpaceSum(const Configuration& configuration, std::span<const std::size_t> targets,
                               double cutoff, double alpha, const Job& job) {
    const double radius = searchRadius(cutoff, {alpha});
    const TargetPieces pieces(configuration, targets, radius, job);
    RealSpaceByTarget result{std::vector<Vec3>(targets.size()), std::vector<double>(targets.size())};
    std::atomic<std::size_t> coincident = 0;
    pieces.forEach(job, [&]<class Register>(Register, std::size_t, std::span<const std::size_t> members) {
        ScreenedField screened(pieces.grid(), radius, alpha, coincidenceDistance(configuration.cell));
        for (const std::size_t target : members) {
            const ScreenedField::Sums sums =
                screened.at<Register>(pieces.grid().placeOf(targets[target]), job);
            const double charge = configuration.charges[targets[target]];
            result.forces[target] = charge * sums.field;
            result.energies[target] = charge * sums.potential / 2;
            if (sums.sharesPlace)
                ++coincident;
        }
    });
    result.coincidentCharges = coincident;
    return result;
}

P3M_KERNELS_END

std::vector<RealSpaceResult> realSpaceSums(const Configuration& configuration,
                                           std::span<const std::size_t> targets, double cutoff,
                                           std::span<const RealSpaceRequest> requests, const Job& job) {
    std::vector<RealSpaceResult> results(requests.size());
    if (requests.size() == 1 && !requests.front().withTail) {
        RealSpaceByTarget sum = realSpaceSum(configuration, targets, cutoff, requests.front().alpha, job);
        results.front() = {std::move(sum.forces),
                           std::accumulate(sum.energies.begin(), sum.energies.end(), 0.0)};
        return results;
    }
    const double share = 1 / static_cast<double>(requests.size());
    double done = 0;
    constexpr double largestBinnedArgument = 40; // every target clears and reads all bins
    for (const PairBatch& batch : pairBatches(cutoff, requests, largestBinnedArgument)) {
        const double before = std::exchange(done, done + static_cast<double>(batch.members.size()));
        std::vector<RealSpaceRequest> members;
        members.reserve(batch.members.size());
        for (const std::size_t member : batch.members)
            members.push_back(requests[member]);
        std::vector<RealSpaceResult> sums =
            sumsByMoments(configuration, targets, cutoff, members, batch.radius,
                          job.part(before * share, std::min(done * share, 1.0)));
        for (std::size_t member = 0; member < sums.size(); ++member)
            results[batch.members[member]] = std::move(sums[member]);
    }
    return results;
}

} // namespace p3m
