#pragma once

#include "core/engines/run.h"
#include "core/io/input/input_file.h"

namespace p3m::engines::gromacs {

/// A .tpr file, an .mdp file or the log of mdrun.
bool recognisesRun(const io::InputFile& file);
OpenedRun openRun(const RunSource& source, const Job& job);

} // namespace p3m::engines::gromacs
