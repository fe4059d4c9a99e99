#pragma once

#include "core/engines/run.h"
#include "core/io/input/input_file.h"

namespace p3m::engines::namd {

bool recognisesRun(const io::InputFile& file);
OpenedRun readRun(const RunSource& source, const Job& job);

} // namespace p3m::engines::namd
