#pragma once

#include "core/engines/work.h"

#include <vector>

namespace p3m::bench {

struct TimedWork {
    Work work;
    double seconds = 0;
};

struct Term {
    const char* name;
    double Work::*weight;
};

/// Gives these terms the weights, none negative, with the least squared relative misfit. The others stay.
void fitWeights(Work& weights, const std::vector<Term>& terms, const std::vector<TimedWork>& timings);

/// A table of the terms' weights, and of how the timings scatter about each model.
void printWeights(const Work& fitted, const Work& shipped, const std::vector<Term>& terms,
                  const std::vector<TimedWork>& timings);

} // namespace p3m::bench
