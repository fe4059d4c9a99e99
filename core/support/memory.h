#pragma once

#include <string>

namespace p3m {

/// The bytes that this process can hope to get: what is free, within its container's and its own limits.
double availableMemory();

/// Throws an InputError, "`what` needs 12 GB of memory…", if that is more than is available.
void requireMemory(double bytes, const std::string& what);

/// Asks for huge pages within this fresh memory. Touching it then takes a few page faults instead of
/// thousands, each of which costs microseconds in a virtual machine.
void preferHugePages(void* start, std::size_t bytes);

/// For a program's start, and not for a library's caller: makes the allocator keep freed memory for reuse,
/// in huge pages. Otherwise page faults take longer than a mesh evaluation.
void keepFreedMemory();

} // namespace p3m
