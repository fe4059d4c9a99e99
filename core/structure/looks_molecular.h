#pragma once

#include "core/system/configuration.h"

namespace p3m {

/// Whether most charges have a partner that an engine would exclude, judged by the positions alone: one that
/// is far closer than the spacing of the charges around, either at one of a few sharp distances (bonds) or
/// almost in the same place (shells). Random charges, ionic crystals and melts have none.
bool looksMolecular(const Configuration& configuration);

} // namespace p3m
