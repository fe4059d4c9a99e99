#pragma once

#include "core/engines/lammps/transcript.h"

namespace p3m::engines::lammps {

bool isScript(const io::InputFile& file);
/// Follows includes, conditions and loops, and fills in variables. Nothing is executed.
/// `given` are the variables of the command line.
Transcript readScript(const io::InputFile& file, const std::map<std::string, std::string>& given,
                      const Job& job);

} // namespace p3m::engines::lammps
