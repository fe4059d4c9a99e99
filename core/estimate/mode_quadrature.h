#pragma once

#include "core/estimate/full.h"

namespace p3m {

/// Mode indices and weights that stand for one axis of the sum over modes.
struct AxisRule {
    std::vector<double> indices; ///< ascending, and not all whole
    std::vector<double> weights;
};

/// The summand is smooth in the index except near k = 0 and the Nyquist frequency, and varies more slowly
/// the further out it is. So the first modes are kept, and runs of later ones are replaced by the Gauss
/// rule of that discrete sum. A `folded` rule has no negative indices, and suits a summand that is even.
AxisRule modeRule(const Cell& cell, const Method& method, std::size_t axis, Precision precision, bool folded);

} // namespace p3m
