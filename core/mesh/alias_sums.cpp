#include "core/mesh/alias_sums.h"

#include "core/support/special_functions.h"

#include <cmath>
#include <numbers>

namespace p3m {

AliasSum aliasSum(int power, double x) {
    const double scale = integerPower(x / 2, power);
    const double mirror = power % 2 == 0 ? 1 : -1;
    const auto everyOtherFrom = [&](double first) {
        return scale * (hurwitzZeta(power, (first + x) / 2) + mirror * hurwitzZeta(power, (first - x) / 2));
    };
    return {1, everyOtherFrom(2), everyOtherFrom(1)};
}

double assignmentTransform(double x) {
    return x == 0 ? 1 : std::sin(std::numbers::pi * x) / (std::numbers::pi * x);
}

double logAssignmentTransform(double x) {
    return -0.5 * std::log1p(aliasSum(2, x).tail()); // for order 1, the U_m² sum to 1
}

} // namespace p3m
