#pragma once

#include "core/engines/gromacs/parameters.h"

namespace p3m::engines::gromacs {

/// Names the lines of an .mdp file whose keys no grompp from 2020 to 2026 knows. A misspelt key would
/// otherwise leave its default in silence.
std::optional<std::string> warningOnUnknownKeys(const Parameters& parameters);

} // namespace p3m::engines::gromacs
