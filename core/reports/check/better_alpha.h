#pragma once

#include "core/engines/export.h"
#include "core/reports/check/demand.h"

namespace p3m {

/// A run's own settings at another α, with which the mesh takes no more time.
struct BetterAlpha {
    Assessment checked;
    AlphaLine line;
};

/// The α with the least measured force error, if the engine's error there is at most three quarters of the
/// present one, and the difference is beyond chance. It must meet the demand too. The present settings must
/// be the run's own.
std::optional<BetterAlpha> betterAlphaOf(const Demand& demand, const Job& job = {});

} // namespace p3m
