#pragma once

#include "core/tune/search/tuner.h"

#include <span>

namespace p3m {

/// The largest estimated error of this method and α in any of the frames.
double worstErrorOf(const Method& method, double alpha, std::span<const Ensemble> frames,
                    const Job& job = {});

/// Like tune(), for frames that differ in their cells or charges: each setting meets the target in all of
/// them, and its cutoff fits them all. The frames take the place of the space's own ensemble.
Tuning tuneOnFrames(const SearchSpace& space, double target, std::span<const Ensemble> frames,
                    const Job& job = {});

} // namespace p3m
