#pragma once

#include "core/io/input/input_file.h"

#include <optional>

namespace p3m::io {

/// For the input or log of a program whose runs are not read: whole sentences that start with the file's
/// name, say what it is, and tell how to measure its run all the same.
std::optional<std::string> wayForOtherProgram(const InputFile& file);

} // namespace p3m::io
