#pragma once

#include "core/tune/cost.h"

#include <optional>
#include <string>

namespace p3m {

/// A complete choice of parameters, with what it delivers and costs. Errors are absolute.
struct Setting {
    Method method;
    double alpha = 0;
    double total = 0; ///< estimated, with the exact mean of the real-space error
    Cost cost;
    std::optional<double> measuredTotal = {}; ///< of the worst system measured
    std::string distinction = {};             ///< why an alternative is offered: "coarser mesh"
};

} // namespace p3m
