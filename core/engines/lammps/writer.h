#pragma once

#include "core/engines/export.h"

namespace p3m::engines::lammps {

/// With a run, the lines come in groups. A comment above each names the command whose place it takes.
EngineInput write(const ExportRequest& request);
std::optional<AlphaLine> writeAlpha(const ExportRequest& request);

} // namespace p3m::engines::lammps
