#pragma once

#include "core/engines/run.h"

namespace p3m::engines::lammps {

/// Takes away what LAMMPS would refuse in any stage that shares the run's kspace lines.
void narrow(const Run& run, EngineLimits& limits);
/// Takes away, further, what could harm any of them.
void narrowAdvice(const Run& run, const Cell& cell, EngineLimits& limits);

} // namespace p3m::engines::lammps
