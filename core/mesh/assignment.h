#pragma once

#include "core/support/limits.h"

#include <array>

namespace p3m {

/// How one charge is shared among `order` consecutive mesh points of one axis.
struct AssignmentStencil {
    int firstPoint = 0;                          ///< not wrapped into the mesh
    std::array<double, limits::order> weights{}; ///< they sum to 1
    std::array<double, limits::order> slopes{};  ///< their derivatives by the charge's position
};

/// The position is in mesh spacings from point 0.
AssignmentStencil assignmentStencil(int order, double position);

/// W: the share that a mesh point gets of a charge this many spacings away.
double assignmentFunction(int order, double distance);

} // namespace p3m
