#pragma once

#include "core/engines/gromacs/run_input.h"
#include "core/io/input/input_file.h"

namespace p3m::engines::gromacs {

bool isTpr(const io::InputFile& file);

/// Reads the files of GROMACS 2020 to 2026 by itself, and others through gmx dump.
RunInput readTpr(const io::InputFile& file, const Job& job);

/// Reads it through the user's own gmx dump, whatever its release.
RunInput readTprThroughGmx(const io::InputFile& file, const Job& job);

} // namespace p3m::engines::gromacs
