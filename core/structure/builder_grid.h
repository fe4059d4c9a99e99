#pragma once

#include "core/system/configuration.h"

namespace p3m {

/// Many of the charges lie exactly in planes along all three axes, as a program that builds a system puts
/// them. Any motion ends that, so a crystal at a temperature is no such grid.
bool liesOnBuilderGrid(const Configuration& charged);

} // namespace p3m
