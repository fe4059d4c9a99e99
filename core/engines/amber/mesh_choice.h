#pragma once

#include "core/mesh/method.h"

namespace p3m::engines::amber {

enum class Program { sander, pmemd, pmemdCuda };

/// The mesh that the program takes by itself. pmemd puts `pointsPerAngstrom` along each edge, or more.
MeshSize meshChosenBy(Program program, const Cell& cell, double pointsPerAngstrom = 1);

/// Whether the program runs this mesh when it is told to.
bool takesMesh(Program program, const MeshSize& mesh);

/// The next count from `points` on that suits all three programs, on every axis.
int nextCommonCount(int points);

} // namespace p3m::engines::amber
