#pragma once

#include "core/io/rows/columns.h"
#include "core/io/trajectory.h"

namespace p3m::io {

bool isExtxyzHeader(std::string_view line);

/// Reads the key=value pairs of the reader's line: the cell and periodicity into the frame, and the columns
/// if it has Properties.
std::optional<Columns> readExtxyzHeader(const TextReader& text, Frame& frame);

} // namespace p3m::io
