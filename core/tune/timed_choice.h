#pragma once

#include "core/engines/engine.h"
#include "core/system/configuration.h"
#include "core/tune/search/tuner.h"

namespace p3m {

/// The same settings, each with its `timedSeconds`: see timeSettings().
std::vector<Setting> withTimes(std::vector<Setting> settings, Engine engine,
                               const Configuration& configuration, const Job& job = {});

/// Times all its settings, and makes the fastest the best.
Tuning withFastestFirst(const Tuning& tuning, Engine engine, const Configuration& configuration,
                        const Job& job = {});

} // namespace p3m
