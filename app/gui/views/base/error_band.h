#pragma once

#include "app/gui/views/base/computed.h"
#include "core/teaching/error_band.h"

namespace p3m::gui {

inline ErrorSpectrum errorSpectrumOf(const ViewInputs& inputs, const Job& job) {
    return FullEstimate(inputs.ensemble, inputs.method).spectrum(inputs.alpha, 64, job);
}

} // namespace p3m::gui
