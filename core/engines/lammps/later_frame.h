#pragma once

#include "core/engines/lammps/stages.h"

namespace p3m::engines::lammps {

/// The last file of positions that the commands write after a run, while the box and the atoms are still
/// those of the first stage. A data file is preferred. None of the `inputs` counts.
std::optional<LaterFrame> laterFrameOf(const Transcript& transcript, const RunStart& first,
                                       const std::vector<std::filesystem::path>& inputs);

} // namespace p3m::engines::lammps
