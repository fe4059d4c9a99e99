#pragma once

#include "core/forces/near_pairs.h"
#include "core/support/simd_functions.h"

#include <numbers>

namespace p3m {

P3M_KERNELS_BEGIN

/// Eq. (2) at one α, pair by pair. That takes half as long as RadialMoments, which serve many α.
class ScreenedField {
public:
    ScreenedField(const NeighbourGrid& grid, double radius, double alpha, double coincidence)
        : pairs_(grid, radius), alpha_(alpha), coincidenceSquared_(squared(coincidence)) {}

    struct Sums {
        Vec3 field;
        double potential = 0;     ///< with that of the charge itself
        bool sharesPlace = false; ///< another charge lies in the very same place
    };

    template <class Register>
    Sums at(std::size_t place, const Job& job) {
        sums_ = {};
        pairs_.forEachLoad<Register>(place, job, [&] { addPairs(); });
        const auto total = [&](Sum sum) {
            double value = 0;
            for (const double lane : sums_[sum])
                value += lane;
            return value;
        };
        return {{total(x), total(y), total(z)},
                total(potential) + potentialInSamePlace(alpha_) * total(sharedCharge),
                total(sharers) > 1};
    }

private:
    enum Sum : std::size_t { x, y, z, potential, sharers, sharedCharge, sumCount };

    /// Choices are products with 0 or 1, as the compiler would turn branches into a scalar loop.
    void addPairs() {
        const double alpha = alpha_;
        const double coincidenceSquared = coincidenceSquared_;
        const std::size_t padded = pairs_.padWithoutCharge();
        auto sums = sums_;
        for (std::size_t block = 0; block < padded; block += simd::lanes) {
            P3M_EACH_LANE
            for (std::size_t lane = 0; lane < simd::lanes; ++lane) {
                const std::size_t pair = block + lane;
                const double distanceSquared = pairs_[NearPairs::distanceSquared][pair];
                const double charge = pairs_[NearPairs::product][pair];
                const double together = simd::isBelow(distanceSquared, coincidenceSquared);
                const double distance = std::sqrt(distanceSquared + together);
                const double inverse = (1 - together) / distance;
                const double argument = alpha * distance;
                const double screened = charge * inverse * simd::expNegative(alpha * alpha * distanceSquared);
                const double scaledErfc = simd::scaledErfc(argument);
                const double field =
                    screened * inverse * inverse * (scaledErfc + 2 * std::numbers::inv_sqrtpi * argument);
                sums[x][lane] += field * pairs_[NearPairs::x][pair];
                sums[y][lane] += field * pairs_[NearPairs::y][pair];
                sums[z][lane] += field * pairs_[NearPairs::z][pair];
                sums[potential][lane] += screened * scaledErfc;
                sums[sharers][lane] += together;
                sums[sharedCharge][lane] += together * charge;
            }
        }
        sums_ = sums;
    }

    NearPairs pairs_;
    double alpha_;
    double coincidenceSquared_;
    alignas(64) std::array<std::array<double, simd::lanes>, sumCount> sums_{};
};

P3M_KERNELS_END

} // namespace p3m
