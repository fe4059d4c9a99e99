#pragma once

#include "core/io/input/binary_reader.h"

namespace p3m::io {

/// How an XTC frame packs its positions, which it has rounded to a lattice.
struct XtcPacking {
    float precision = 1000; ///< lattice points per nm
    std::array<std::int32_t, 3> lowest{};
    std::array<std::int32_t, 3> highest{};
    std::int32_t stepBits = 0; ///< of a short step from one atom to the next, at first
    std::uint64_t bytes = 0;
};

/// Reads the packed bits that follow.
std::vector<Vec3> unpackXtcPositions(BinaryReader& in, const XtcPacking& packing, std::size_t count);

} // namespace p3m::io
