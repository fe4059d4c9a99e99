#include "core/support/special_functions.h"

#include <array>

namespace p3m {

double binomial(int n, int k) {
    double result = 1;
    for (int factor = 1; factor <= k; ++factor)
        result = result * (n - k + factor) / factor;
    return result;
}

double hurwitzZeta(int s, double shift) {
    constexpr int directTerms = 10;
    // B_2j / (2j)!, for the Euler-Maclaurin remainder.
    constexpr std::array bernoulli{1.0 / 12,         -1.0 / 720,     1.0 / 30240,
                                   -1.0 / 1209600,   1.0 / 47900160, -691.0 / 1307674368000,
                                   1.0 / 74724249600};
    const double inverse = 1 / (shift + directTerms);
    const double next = integerPower(inverse, s);
    double sum = next * ((shift + directTerms) / (s - 1) + 0.5);
    double derivative = next * s * inverse;
    int rising = s;
    for (const double coefficient : bernoulli) {
        sum += coefficient * derivative;
        derivative *= (rising + 1) * (rising + 2) * inverse * inverse;
        rising += 2;
    }
    for (int m = directTerms - 1; m >= 0; --m)
        sum += integerPower(1 / (shift + m), s);
    return sum;
}

} // namespace p3m
