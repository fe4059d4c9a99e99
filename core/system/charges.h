#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace p3m {

struct ChargeGroup {
    std::int64_t count = 0;
    double charge = 0;
    bool operator==(const ChargeGroup&) const = default;
};

using ChargeSet = std::vector<ChargeGroup>;

/// All that the estimates need to know of the charges.
struct ChargeSums {
    std::int64_t charged = 0; ///< N: neutral particles do not count
    double net = 0;           ///< Σq
    double squares = 0;       ///< Q² = Σq²
    double fourthPowers = 0;  ///< Σq⁴

    /// The net charge is more than the rounding of a neutral system's charges leaves.
    bool hasNetCharge() const;
    bool operator==(const ChargeSums&) const = default;
};

ChargeSums sumsOf(const ChargeSet& charges);
ChargeSums sumsOf(std::span<const double> charges);
std::int64_t particleCount(const ChargeSet& charges);

/// Throw an InputError unless the values are possible and at least one particle is charged.
void requireValid(const ChargeSet& charges);
void requireValid(const ChargeSums& sums);

/// Reads and writes "50:+1,50:-1".
ChargeSet parseChargeSet(std::string_view text);
std::string formatChargeSet(const ChargeSet& charges);

/// The paper's systems 1 to 3 (Figure 5), with (Q², N) = (100, 100), (1000, 200) and (10000, 400).
ChargeSet paperCharges(int system = 1);

/// The set with about this many particles, in exactly the same proportions where the size allows it.
ChargeSet resized(const ChargeSet& charges, std::int64_t particles);

} // namespace p3m
