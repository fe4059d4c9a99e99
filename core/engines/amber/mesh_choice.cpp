#include "core/engines/amber/mesh_choice.h"

#include "core/support/limits.h"

#include <algorithm>
#include <cmath>

namespace p3m::engines::amber {
namespace {

/// The next multiple of `factor`, a power of 2, that has no prime factor beyond `largestPrime`.
int nextSmoothMultiple(int points, int factor, int largestPrime) {
    return factor * nextSmoothCount((points + factor - 1) / factor, largestPrime);
}

int countOnGpu(int points) {
    points = (points + 3) / 4 * 4;
    // Within a sixteenth of a power of 2 it takes that, even if it is the smaller.
    for (const int power : {64, 128, 256, 512})
        if (16 * std::abs(points - power) <= power)
            return power;
    return nextSmoothMultiple(points, 4, 7);
}

} // namespace

MeshSize meshChosenBy(Program program, const Cell& cell, double pointsPerAngstrom) {
    const auto asCount = [](double points) {
        return static_cast<int>(std::clamp(points, 1.0, 2.0 * limits::meshPerAxis));
    };
    MeshSize mesh{};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        // An edge of a whole number of Å must stay one, through the rounding of a skewed cell.
        const double edge = cell.edge(axis);
        const int least = asCount(program == Program::sander ? std::floor(edge + 1e-9)
                                                             : std::ceil(edge * pointsPerAngstrom - 1e-9));
        mesh[axis] = program == Program::pmemdCuda ? countOnGpu(least)
                                                   : nextSmoothMultiple(least, axis == 0 ? 2 : 1, 5);
    }
    return mesh;
}

bool takesMesh(Program program, const MeshSize& mesh) {
    const bool isOnGpu = program == Program::pmemdCuda;
    return mesh[0] % 2 == 0 && std::ranges::all_of(mesh, [&](int points) {
               return points >= 6 && (program == Program::sander || points <= 512) &&
                      points == nextSmoothMultiple(points, isOnGpu ? 4 : 1, isOnGpu ? 7 : 5);
           });
}

int nextCommonCount(int points) {
    return nextSmoothMultiple(std::max(points, 6), 4, 5);
}

} // namespace p3m::engines::amber
