#pragma once

#include <cstddef>
#include <vector>

namespace p3m {

/// One of a few charges in the face of the cell that a and b span.
struct PlaneCharge {
    double a = 0; ///< fractional, from 0 to 1
    double b = 0;
    double charge = 1;
    bool operator==(const PlaneCharge&) const = default;
};

inline constexpr std::size_t mostPlaneCharges = 12;

/// Close pairs, which the mesh gets most wrong, and pairs just beyond a usual cutoff.
std::vector<PlaneCharge> defaultPlaneCharges();

} // namespace p3m
