#pragma once

#include <cstdint>

/// Input past these is refused before anything is allocated for it.  Each refusal names its limit.
namespace p3m::limits {

inline constexpr std::int64_t particles = 50'000'000;                 ///< in one configuration
inline constexpr std::int64_t estimatedParticles = 1'000'000'000'000; ///< where only the sums are used
inline constexpr int order = 12;
inline constexpr int meshPerAxis = 4096;
inline constexpr int alphaCount = 10'000;
inline constexpr int seeds = 10'000;
inline constexpr int threads = 1024;
inline constexpr double cutoffInCellWidths = 50;
inline constexpr double cellAspect = 1e4; ///< longest edge over narrowest width
/// Lengths, α, charges and the prefactor lie between these, so that no power of them overflows.
inline constexpr double smallestMagnitude = 1e-30;
inline constexpr double largestMagnitude = 1e30;

} // namespace p3m::limits
