#pragma once

#include "core/estimate/full.h"

namespace p3m {

/// The wave numbers that give the middle 80% of the squared mesh error.
struct ErrorBand {
    double low;
    double high;
    explicit ErrorBand(const ErrorSpectrum& spectrum)
        : low(spectrum.quantile(0.1)), high(spectrum.quantile(0.9)) {}
};

} // namespace p3m
