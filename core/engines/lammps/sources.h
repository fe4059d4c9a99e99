#pragma once

#include "core/engines/lammps/transcript.h"

namespace p3m::engines::lammps {

/// The commands of a script or a log. For a log that does not echo them, those of the script beside it, with
/// what the log reports of each run.
Transcript readTranscript(const RunSource& source, const Job& job);

} // namespace p3m::engines::lammps
