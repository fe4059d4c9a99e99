#pragma once

#include "core/engines/lammps/transcript.h"

namespace p3m::engines::lammps {

struct Log {
    Transcript transcript;       ///< the commands that it echoes
    std::vector<LoggedRun> runs; ///< all that it reports, echoed or not
    bool echoesSetUp = false;    ///< every command up to the first stage
};

/// A log, or what LAMMPS has written to the screen.
bool isLog(const io::InputFile& file);
Log readLog(const io::InputFile& file, const Job& job);

} // namespace p3m::engines::lammps
