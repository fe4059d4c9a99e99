#pragma once

#include "core/engines/lammps/transcript.h"

namespace p3m::engines::lammps {

/// By the packages and suffixes that the commands name, and by what a log prints. A script may not tell,
/// since its command line can add both.
std::optional<Platform> platformOf(const Transcript& transcript);

/// The platform of a style's suffix, such as /kk.
std::optional<Platform> platformOfStyle(std::string_view style);

/// The INTEL package takes the place of this `kspace_style`.
bool hasIntelMesh(const Command& style, std::optional<Platform> platform);

} // namespace p3m::engines::lammps
