#pragma once

namespace p3m {

constexpr double integerPower(double base, int exponent) {
    double result = 1;
    for (; exponent > 0; exponent /= 2, base *= base)
        if (exponent % 2 == 1)
            result *= base;
    return result;
}

double binomial(int n, int k);

/// Σ (shift + m)^(−s) over m ≥ 0, for s ≥ 2 and shift > 0. Riemann's ζ(s) has shift 1.
double hurwitzZeta(int s, double shift = 1);

} // namespace p3m
