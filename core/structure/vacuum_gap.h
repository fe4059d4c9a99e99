#pragma once

#include "core/system/configuration.h"

namespace p3m {

/// For each cell vector, the share of it that is one layer free of charges. It is 0 where the widest such
/// layer is thin, or could be chance.
Vec3 vacuumGaps(const Configuration& configuration);

} // namespace p3m
