#pragma once

#include "core/io/trajectory.h"

namespace p3m::io {

/// Sets every charge by the particle's type or, failing that, by its element.
/// Throws MissingInput if the frame has no types, or the table misses one.
void applyTypeCharges(const std::map<std::string, double>& table, const std::string& fileName, Frame& frame);

} // namespace p3m::io
