#pragma once

#include "core/engines/export.h"

namespace p3m::engines::gromacs {

/// Turns the replaced lines of an .mdp file, in file order, into the new lines "key = value". A key that the
/// file has keeps its place, and its whole line if its value stays. The others join the first edit.
std::vector<Edit> editsOf(const std::vector<InputLine>& replaced, std::string_view newLines);

} // namespace p3m::engines::gromacs
