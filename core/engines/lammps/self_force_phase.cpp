#include "core/engines/lammps/self_force_phase.h"

#include "core/engines/lammps/details.h"

#include <cmath>

namespace p3m::engines::lammps {
namespace {

bool originIsOnMesh(const Cell& cell, const MeshSize& mesh) {
    for (std::size_t axis = 0; axis < 3; ++axis)
        if (std::abs(std::remainder(dot(cell.origin(), cell.reciprocal(axis)) * mesh[axis], 1.0)) > 0.01)
            return false;
    return true;
}

} // namespace

std::optional<std::string> selfForcePhaseWarning(const Method& method, const Cell& cell) {
    if (method.scheme != Scheme::ad || originIsOnMesh(cell, method.mesh))
        return std::nullopt;
    return "With diff ad, LAMMPS corrects the self-force as if the box began at 0. This one does not begin "
           "at "
           "a multiple of the mesh spacing, which can double the error: move its lower corner to 0, or use "
           "ik.";
}

bool staysInPhase(const Run& run, const Method& method, const Cell& cell) {
    const RunDetails* details = detailsOf(run);
    return method.scheme != Scheme::ad ||
           (originIsOnMesh(cell, method.mesh) && (details == nullptr || !details->shared.boxMayMove));
}

} // namespace p3m::engines::lammps
