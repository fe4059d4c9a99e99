#include "core/system/charges.h"

#include "core/support/input_error.h"
#include "core/support/limits.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace p3m {
namespace {

void addGroup(ChargeSums& sums, const ChargeGroup& group) {
    if (group.charge == 0)
        return;
    const double count = static_cast<double>(group.count);
    const double square = group.charge * group.charge;
    sums.charged += group.count;
    sums.net += count * group.charge;
    sums.squares += count * square;
    sums.fourthPowers += count * square * square;
}

void requirePossibleCount(std::int64_t count) {
    if (count < 0 || count > limits::estimatedParticles)
        throw InputError("A number of particles must be from 1 to " +
                         formatNumber(limits::estimatedParticles) + ", not " + std::to_string(count) + ".");
}

} // namespace

bool ChargeSums::hasNetCharge() const {
    return std::abs(net) > 1e-6 * std::sqrt(squares);
}

ChargeSums sumsOf(const ChargeSet& charges) {
    ChargeSums sums;
    for (const ChargeGroup& group : charges)
        addGroup(sums, group);
    return sums;
}

ChargeSums sumsOf(std::span<const double> charges) {
    ChargeSums sums;
    for (const double charge : charges)
        addGroup(sums, {1, charge});
    return sums;
}

std::int64_t particleCount(const ChargeSet& charges) {
    std::int64_t count = 0;
    for (const ChargeGroup& group : charges)
        count += group.count;
    return count;
}

void requireValid(const ChargeSet& charges) {
    for (const ChargeGroup& group : charges) {
        requirePossibleCount(group.count);
        if (group.charge != 0)
            requirePositive(std::abs(group.charge), "The size of a charge");
    }
    requireValid(sumsOf(charges));
}

void requireValid(const ChargeSums& sums) {
    requirePossibleCount(sums.charged);
    if (sums.charged == 0)
        throw InputError("There is no charged particle, so there is no force and no error.");
    if (!(sums.squares > 0))
        throw InputError("Q² must be positive, not " + formatNumber(sums.squares, 6) + ".");
    const double count = static_cast<double>(sums.charged);
    requirePositive(std::sqrt(sums.squares / count), "The rms charge");
    const double most = sums.squares * sums.squares;
    if (!(sums.fourthPowers >= most / count * (1 - 1e-6) && sums.fourthPowers <= most * (1 + 1e-6)))
        throw InputError("For this N and Q², the sum of q⁴ must be from " + formatNumber(most / count, 6) +
                         " to " + formatNumber(most, 6) + ", not " + formatNumber(sums.fourthPowers, 6) +
                         ".");
}

ChargeSet parseChargeSet(std::string_view text) {
    ChargeSet charges;
    for (const std::string_view group : splitAt(text, ',')) {
        const auto fields = splitAt(group, ':');
        const auto count = parseInteger(fields.front());
        const auto charge = parseReal(fields.back());
        if (fields.size() != 2 || !count || !charge)
            throw InputError("Charges are count:charge groups, such as 50:+1,50:-1, not " + inQuotes(group) +
                             ".");
        charges.push_back({*count, *charge});
    }
    requireValid(charges);
    return charges;
}

std::string formatChargeSet(const ChargeSet& charges) {
    std::string text;
    for (const ChargeGroup& group : charges)
        text += (text.empty() ? "" : ",") + std::to_string(group.count) + (group.charge > 0 ? ":+" : ":") +
                formatExact(group.charge);
    return text;
}

ChargeSet paperCharges(int system) {
    switch (system) {
    case 1:
        return {{50, 1}, {50, -1}};
    case 2:
        return {{50, 1}, {50, -1}, {50, 3}, {50, -3}};
    case 3:
        return {{50, 1}, {50, -1}, {100, 5}, {100, -5}, {50, 7}, {50, -7}};
    default:
        throw InputError("The paper has the systems 1, 2 and 3, not " + std::to_string(system) + ".");
    }
}

ChargeSet resized(const ChargeSet& charges, std::int64_t particles) {
    requireValid(charges);
    requirePossibleCount(particles);
    std::int64_t units = 0; // formula units: whole ones keep a neutral set neutral
    for (const ChargeGroup& group : charges)
        units = std::gcd(units, group.count);
    const std::int64_t unitSize = particleCount(charges) / units;
    const double wanted = static_cast<double>(particles) / static_cast<double>(unitSize);
    const double factor = wanted < 0.5 ? wanted : std::round(wanted);
    ChargeSet result = charges;
    for (ChargeGroup& group : result)
        if (const std::int64_t perUnit = group.count / units; perUnit > 0)
            group.count = std::max<std::int64_t>(1, std::llround(factor * static_cast<double>(perUnit)));
    return result;
}

} // namespace p3m
