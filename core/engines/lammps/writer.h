#pragma once

#include "core/engines/export.h"

namespace p3m::engines::lammps {

/// Takes away the schemes that the run's input cannot have: ad in a slab or on a GPU, and interlacing in any
/// style but the plain one.
void narrowFor(const Run& run, EngineLimits& limits);

/// With a run, the lines come in groups. A comment above each names the command whose place it takes.
EngineInput write(const ExportRequest& request);
std::optional<AlphaLine> writeAlpha(const ExportRequest& request);

} // namespace p3m::engines::lammps
