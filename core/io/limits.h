#pragma once

#include <cstddef>
#include <cstdint>

/// What the readers refuse, beside core/support/limits.h.  Each refusal names its limit.
namespace p3m::limits {

inline constexpr std::size_t frames = 10'000'000;
inline constexpr std::size_t lineBytes = 1'000'000;
inline constexpr std::size_t columns = 10'000;
inline constexpr std::size_t includeDepth = 32;
inline constexpr std::size_t includedFiles = 10'000;
inline constexpr std::uint64_t includedBytes = 200'000'000; ///< of files that are included again
inline constexpr std::size_t macroBytes = 10'000;           ///< that macros add to one line
/// A packed file may give this many bytes, plus unpackedRatio for each packed byte read.
inline constexpr std::uint64_t unpackedBytes = 256'000'000;
inline constexpr std::uint64_t unpackedRatio = 100;
inline constexpr int unpackingMemoryBits = 28; ///< xz and zstd may work in 2 to this power bytes
inline constexpr std::uint64_t vtfAssignments = 500'000'000; ///< atoms named, over all atom lines
inline constexpr std::size_t vtfRanges = 10'000'000;
inline constexpr std::size_t moleculeTypes = 100'000;
inline constexpr std::size_t emptyGsdFrames = 100'000; ///< in a row
inline constexpr double coordinate = 1e15;
/// Further out, a double no longer holds a particle's place in the cell to seven digits.
inline constexpr double distanceInCells = 1e9;

} // namespace p3m::limits
