#pragma once

#include "core/workbench/workbench.h"

namespace p3m {

/// The charges sit on a lattice without thermal motion, as at the start of many runs.
bool isPerfectLattice(Workbench& workbench, const SystemSettings& system, const Job& job = {});

} // namespace p3m
