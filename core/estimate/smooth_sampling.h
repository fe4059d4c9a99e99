#pragma once

#include <functional>
#include <span>
#include <vector>

namespace p3m {

/// The values at positive `arguments` of a costly function that is smooth and not negative. Where that takes
/// fewer calls, its logarithm is interpolated in the logarithm of the argument, to the relative tolerance.
/// With `onThreads`, the function is called from several.
std::vector<double> sampleSmooth(const std::function<double(double)>& function,
                                 std::span<const double> arguments, double tolerance, bool onThreads);

} // namespace p3m
