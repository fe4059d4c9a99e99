#pragma once

#include "core/engines/gromacs/run_input.h"

#include <functional>

namespace p3m::engines::gromacs {

/// Gives one line after another, and none at the end.
using LineSource = std::function<std::optional<std::string_view>()>;

/// Reads what gmx dump prints of a .tpr file, and stops after the velocities.
RunInput readDump(const std::filesystem::path& tpr, const LineSource& nextLine);

} // namespace p3m::engines::gromacs
