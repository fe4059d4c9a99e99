#pragma once

#include <functional>
#include <span>
#include <vector>

namespace p3m {

/// The values at positive `arguments` of a costly function that is smooth and not negative. Where that takes
/// fewer calls, its logarithm is interpolated in the logarithm of the argument, to the relative tolerance.
/// The function is called from several threads.
std::vector<double> sampleSmooth(const std::function<double(double)>& function,
                                 std::span<const double> arguments, double tolerance);

} // namespace p3m
