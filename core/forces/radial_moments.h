#pragma once

#include "core/forces/near_pairs.h"
#include "core/forces/radial_bins.h"

#include <numeric>

namespace p3m {

P3M_KERNELS_BEGIN

/// The Coulomb field at one charge, sorted by distance into moments Σ t^n per radial bin. They do not depend
/// on α: a dot product with a Screening gives the real-space sum at any α.
class RadialMoments {
public:
    RadialMoments(const NeighbourGrid& grid, const RadialBins& bins, double coincidence)
        : grid_(grid), bins_(bins), coincidenceSquared_(squared(coincidence)),
          moments_((bins.count() + 1) * channels * terms), energyMoments_(bins.innerCount * terms),
          pairs_(grid, bins.radius) {}

    /// Moves on to the charge at this place of the grid.
    template <class Register>
    void collect(std::size_t place, const Job& job) {
        std::ranges::fill(moments_, 0.0);
        pairs_.forEachLoad<Register>(place, job, [&] { addPairs<Register>(); });
        const double charge = grid_.sorted().charge[place];
        for (std::size_t bin = 0; bin < bins_.innerCount; ++bin)
            for (std::size_t term = 0; term < terms; term += Register::width)
                Register::addTo(&energyMoments_[bin * terms + term],
                                charge / 2 * Register::load(momentsOf(bin, potential) + term));
        sharedProducts_ += charge / 2 * *momentsOf(bins_.count(), potential);
    }

    /// The screened field at the present charge, from the bins [begin, end).
    template <class Register>
    Vec3 field(const Screening& screening, std::size_t begin, std::size_t end) const {
        typename Register::Pack sums[3] = {};
        for (std::size_t bin = begin; bin < end; ++bin)
            for (std::size_t term = 0; term < terms; term += Register::width)
                for (std::size_t axis = 0; axis < 3; ++axis)
                    sums[axis] += Register::load(momentsOf(bin, axis) + term) *
                                  Register::load(&screening.force[bin * terms + term]);
        return {Register::sum(sums[0]), Register::sum(sums[1]), Register::sum(sums[2])};
    }

    /// The energy of all charges so far, from within the cutoff and with their self terms.
    double energy(const Screening& screening, double alpha) const {
        return std::inner_product(energyMoments_.begin(), energyMoments_.end(), screening.energy.begin(),
                                  potentialInSamePlace(alpha) * sharedProducts_);
    }

private:
    static constexpr std::size_t terms = RadialBins::terms;
    static constexpr std::size_t potential = 3; // it follows the field's three components
    static constexpr std::size_t channels = 4;

    /// A bin after the last holds the charges in the very same place.
    const double* momentsOf(std::size_t bin, std::size_t channel) const {
        return &moments_[(bin * channels + channel) * terms];
    }

    /// Turns the separations and charges of the pairs into fields and potentials, each with its bin and t.
    /// Choices are products with 0 or 1, as the compiler would turn branches into a scalar loop.
    void prepare() {
        const RadialBins bins = bins_;
        const auto count = static_cast<double>(bins.count());
        const double coincidenceSquared = coincidenceSquared_;
        const std::size_t padded = simd::padded(pairs_.size());
#pragma omp simd
        for (std::size_t pair = 0; pair < padded; ++pair) {
            const double distanceSquared = pairs_[NearPairs::distanceSquared][pair];
            const double together = simd::isBelow(distanceSquared, coincidenceSquared);
            const double distance = std::sqrt((1 - together) * distanceSquared);
            const double inverse = 1 / (distance + together);
            const double coulomb = pairs_[NearPairs::product][pair] * inverse;
            const double perLength = coulomb * inverse * inverse;
            values_[0][pair] = perLength * pairs_[NearPairs::x][pair];
            values_[1][pair] = perLength * pairs_[NearPairs::y][pair];
            values_[2][pair] = perLength * pairs_[NearPairs::z][pair];
            values_[potential][pair] = coulomb;

            const RadialBins::Place place =
                bins.placeOf(distance, simd::isBelow(distanceSquared, squared(bins.cutoff)));
            powers_.set(pair, place.t);
            offsets_[pair] = simd::nearestWhole((place.bin + together * count) * (channels * terms));
        }
    }

    template <class Register>
    void addPairs() {
        prepare();
        double* const moments = moments_.data();
        const std::size_t count = pairs_.size();
        for (std::size_t pair = 0; pair < count; ++pair) {
            double* const bin = moments + offsets_[pair];
            const std::array values{values_[0][pair], values_[1][pair], values_[2][pair], values_[3][pair]};
            RadialBins::forEachPower<Register>(powers_.of(pair), [&](std::size_t term, const auto& powers) {
                for (std::size_t channel = 0; channel < channels; ++channel)
                    Register::addTo(bin + channel * terms + term, values[channel] * powers);
            });
        }
    }

    const NeighbourGrid& grid_;
    const RadialBins& bins_;
    double coincidenceSquared_;
    simd::AlignedDoubles moments_;
    simd::AlignedDoubles energyMoments_;
    double sharedProducts_ = 0; ///< ½ Σ q·q over the charges in the same place
    NearPairs pairs_;
    alignas(64) std::array<std::array<double, NearPairs::stride>, channels> values_{};
    RadialBins::Powers<NearPairs::stride> powers_;
    alignas(64) std::array<std::uint64_t, NearPairs::capacity> offsets_{};
};

P3M_KERNELS_END

} // namespace p3m
