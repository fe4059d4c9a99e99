#include "core/forces/pair_sums.h"

#include "core/forces/near_pairs.h"
#include "core/forces/radial_bins.h"
#include "core/support/parallel.h"
#include "core/system/quantity.h"

#include <algorithm>
#include <atomic>
#include <functional>
#include <utility>

namespace p3m {
namespace {

/// The Coulomb energy q·q/r of all pairs, sorted by distance into moments Σ t^n per radial bin. With six
/// channels, it is split into the components of r⊗r/r².
template <std::size_t Channels>
struct PairMoments {
    static constexpr std::size_t terms = RadialBins::terms;

    /// The sum over the bins [begin, end) of one channel, weighted by a polynomial for each bin.
    double weighted(const simd::AlignedDoubles& polynomials, std::size_t begin, std::size_t end,
                    std::size_t channel = 0) const {
        double sum = 0;
        for (std::size_t bin = end; bin-- > begin;) // the small ones first
            for (std::size_t term = 0; term < terms; ++term)
                sum += values[(bin * Channels + channel) * terms + term] * polynomials[bin * terms + term];
        return sum;
    }

    /// The energy of each charge with its own screening cloud, and with charges in its place. It has no
    /// virial.
    double selfEnergy(double alpha) const { return potentialInSamePlace(alpha) * sharedProducts; }

    simd::AlignedDoubles values;
    double sharedProducts = 0; ///< Σ q·q over charges in the same place, with ½q² for each charge itself
};

P3M_KERNELS_BEGIN

/// Adds pairs to the moments, a few hundred at a time.
template <std::size_t Channels>
class PairCollector {
public:
    PairCollector(const NeighbourGrid& grid, const RadialBins& bins, double coincidence,
                  PairMoments<Channels>& moments)
        : grid_(grid), bins_(bins), coincidenceSquared_(squared(coincidence)), moments_(moments),
          pairs_(grid, justBelow(bins.radius)) {}

    /// The pairs of one charge with those after it in the grid's order, and half of those with its images.
    template <class Register>
    void collect(std::size_t place, const Job& job) {
        const double charge = grid_.sorted().charge[place];
        const auto flushPairs = [&] {
            flush<Register>();
            job.throwIfCancelled();
        };
        grid_.findRuns(place, runs_);
        for (const auto& [begin, end, centre] : runs_) {
            if (begin <= place && place < end)
                pairs_.add<Register, (Channels > 1)>({place, place + 1, centre}, charge / 2, flushPairs);
            pairs_.add<Register, (Channels > 1)>({std::max(begin, place + 1), end, centre}, charge,
                                                 flushPairs);
        }
    }

    template <class Register>
    void flush() {
        prepare();
        double* const moments = moments_.values.data();
        const std::size_t count = pairs_.size();
        for (std::size_t pair = 0; pair < count; ++pair) {
            double* const bin = moments + offsets_[pair];
            std::array<double, Channels> weights;
            for (std::size_t channel = 0; channel < Channels; ++channel)
                weights[channel] = weights_[channel][pair];
            RadialBins::forEachPower<Register>(powers_.of(pair), [&](std::size_t term, const auto& powers) {
                for (std::size_t channel = 0; channel < Channels; ++channel)
                    Register::addTo(bin + channel * terms + term, weights[channel] * powers);
            });
        }
        pairs_.clear();
    }

private:
    static constexpr std::size_t terms = RadialBins::terms;

    /// Gives each pair its bin, its t and its energy. Charges in the same place get no energy.
    void prepare() {
        const RadialBins bins = bins_;
        const double coincidenceSquared = coincidenceSquared_;
        const std::size_t count = pairs_.size();
        double shared = 0;
#pragma omp simd reduction(+ : shared)
        for (std::size_t pair = 0; pair < count; ++pair) {
            const double distanceSquared = pairs_[NearPairs::distanceSquared][pair];
            const double together = simd::isBelow(distanceSquared, coincidenceSquared);
            const double inverse = (1 - together) / std::sqrt(distanceSquared + together);
            const double energy = pairs_[NearPairs::product][pair] * inverse;
            shared += together * pairs_[NearPairs::product][pair];
            const RadialBins::Place place = bins.placeOf(
                distanceSquared * inverse, simd::isBelow(distanceSquared, squared(justBelow(bins.cutoff))));
            powers_.set(pair, place.t);
            offsets_[pair] = simd::nearestWhole(place.bin) * (Channels * terms);
            weights_[0][pair] = Channels > 1 ? energy * inverse * inverse : energy;
        }
        moments_.sharedProducts += shared;
        if constexpr (Channels > 1) {
            for (std::size_t pair = 0; pair < count; ++pair) {
                const Vec3 separation{pairs_[NearPairs::x][pair], pairs_[NearPairs::y][pair],
                                      pairs_[NearPairs::z][pair]};
                const Virial split = weights_[0][pair] * dyad(separation, separation);
                for (std::size_t channel = 0; channel < Channels; ++channel)
                    weights_[channel][pair] = split.components[channel];
            }
        }
    }

    const NeighbourGrid& grid_;
    const RadialBins& bins_;
    double coincidenceSquared_;
    PairMoments<Channels>& moments_;
    std::vector<NeighbourGrid::Run> runs_;
    NearPairs pairs_;
    RadialBins::Powers<NearPairs::stride> powers_;
    alignas(64) std::array<std::array<double, NearPairs::stride>, Channels> weights_{};
    alignas(64) std::array<std::uint64_t, NearPairs::capacity> offsets_{};
};

template <std::size_t Channels>
PairMoments<Channels> pairMomentsOf(const Configuration& configuration, const RadialBins& bins,
                                    const Job& job) {
    const std::size_t count = configuration.size();
    const double neighbours = checkedNeighbourCount(configuration, count, bins.radius);
    const NeighbourGrid grid(configuration, bins.radius, job);
    // Each piece of the charges has its own sums, so the result does not depend on the threads.
    const auto pieceCount = static_cast<std::size_t>(
        std::clamp(static_cast<double>(count) * (neighbours + 30) / 4e5, 1.0, 128.0));
    std::vector<PairMoments<Channels>> pieces(
        pieceCount, {simd::AlignedDoubles(bins.count() * Channels * RadialBins::terms)});
    std::atomic<std::size_t> done = 0;
    parallelForEach(pieceCount, [&](std::size_t piece) {
        PairCollector<Channels> collector(grid, bins, coincidenceDistance(configuration.cell), pieces[piece]);
        simd::run([&]<class Register>(Register) {
            for (std::size_t place = count * piece / pieceCount; place < count * (piece + 1) / pieceCount;
                 ++place)
                collector.template collect<Register>(place, job);
            collector.template flush<Register>();
        });
        job.report(static_cast<double>(++done) / static_cast<double>(pieceCount), "Summing pairs");
    });
    PairMoments<Channels> sum = std::move(pieces.front());
    for (std::size_t piece = 1; piece < pieceCount; ++piece) {
        std::ranges::transform(sum.values, pieces[piece].values, sum.values.begin(), std::plus());
        sum.sharedProducts += pieces[piece].sharedProducts;
    }
    return sum;
}

P3M_KERNELS_END

/// The distance itself as a polynomial in each bin within the cutoff. It turns q·q/r into q·q.
simd::AlignedDoubles distancePolynomials(const RadialBins& bins) {
    simd::AlignedDoubles polynomials(bins.innerCount * RadialBins::terms);
    for (std::size_t bin = 0; bin < bins.innerCount; ++bin) {
        polynomials[bin * RadialBins::terms] = bins.lowerEdge(bin) + bins.innerWidth / 2;
        polynomials[bin * RadialBins::terms + 1] = bins.innerWidth / 2;
    }
    return polynomials;
}

} // namespace

std::vector<PairSums> pairSums(const Configuration& configuration, double cutoff,
                               std::span<const RealSpaceRequest> requests, const Job& job) {
    constexpr double largestBinnedArgument = 200; // the bins still fit the second-level cache
    const std::vector<PairBatch> batches = pairBatches(cutoff, requests, largestBinnedArgument);
    const auto batchCount = static_cast<double>(batches.size());
    std::vector<PairSums> results(requests.size());
    double done = 0;
    for (const PairBatch& batch : batches) {
        const RadialBins bins(cutoff, batch.radius, requests[batch.members.front()].alpha);
        const auto moments =
            pairMomentsOf<1>(configuration, bins, job.part(done / batchCount, (done + 1) / batchCount));
        ++done;
        const double products = moments.weighted(distancePolynomials(bins), 0, bins.innerCount);
        for (const std::size_t member : batch.members) {
            job.throwIfCancelled();
            const RealSpaceRequest& request = requests[member];
            const Screening screening(bins, request.alpha, searchRadius(cutoff, request));
            const auto over = [&](std::size_t begin, std::size_t end) {
                return EnergyAndTrace{moments.weighted(screening.energy, begin, end),
                                      moments.weighted(screening.force, begin, end)};
            };
            results[member] = {over(0, bins.innerCount) + EnergyAndTrace{moments.selfEnergy(request.alpha)},
                               over(bins.innerCount, screening.binCount), products};
        }
    }
    return results;
}

EnergyAndVirial realSpaceVirial(const Configuration& configuration, double cutoff, double alpha,
                                const Job& job) {
    const RadialBins bins(cutoff, searchRadius(cutoff, {alpha}), alpha);
    const auto moments = pairMomentsOf<6>(configuration, bins, job);
    const Screening screening(bins, alpha, bins.radius);
    Virial energies;
    Virial virial;
    for (std::size_t channel = 0; channel < virial.components.size(); ++channel) {
        energies.components[channel] = moments.weighted(screening.energy, 0, bins.innerCount, channel);
        virial.components[channel] = moments.weighted(screening.force, 0, bins.innerCount, channel);
    }
    return {energies.trace() + moments.selfEnergy(alpha), virial};
}

} // namespace p3m
