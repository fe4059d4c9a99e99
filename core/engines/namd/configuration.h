#pragma once

#include "core/engines/namd/keywords.h"
#include "core/io/input/input_file.h"

namespace p3m::engines::namd {

bool isConfiguration(const io::InputFile& file);

/// Follows `set`, `source`, `expr` and an `if` whose condition is known, and runs nothing. What any other Tcl
/// may set is unknown. The source's variables are set beforehand, also as those of the environment.
Keywords readConfiguration(const io::InputFile& file, const RunSource& source, const Job& job);

} // namespace p3m::engines::namd
