#pragma once

#include "app/gui/views/computed.h"

namespace p3m::gui {

inline ErrorSpectrum errorSpectrumOf(const ViewInputs& inputs, const Job& job) {
    return FullEstimate(inputs.ensemble, inputs.method).spectrum(inputs.alpha, 64, job);
}

/// The wave numbers that give the middle 80% of the squared mesh error.
struct ErrorBand {
    double low;
    double high;
    explicit ErrorBand(const ErrorSpectrum& spectrum)
        : low(spectrum.quantile(0.1)), high(spectrum.quantile(0.9)) {}
};

} // namespace p3m::gui
