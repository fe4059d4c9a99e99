#pragma once

#include <string>

namespace p3m {

/// The bytes that this process can hope to get: what is free, within its container's and its own limits.
double availableMemory();

/// Throws an InputError, "`what` needs 12 GB of memory…", if that is more than is available.
void requireMemory(double bytes, const std::string& what);

} // namespace p3m
