#pragma once

#include "core/engines/gromacs/parameters.h"

// From a run's parameters to what it computes.
namespace p3m::engines::gromacs {

/// Run::details: what new lines must fit in with.
struct Details {
    Parameters parameters;
    double lennardJonesCutoff = 0;
    bool hasDispersionMesh = false;        ///< LJ-PME, which shares the mesh, order and cutoff
    bool usesP3m = false;                  ///< P3M-AD in place of PME
    std::optional<double> listBuffer = {}; ///< rlist less the cutoff, where the user fixes rlist
    bool hasWalls = false;
    bool needsEqualCutoffs = false;   ///< rcoulomb must be rvdw
    bool mayNeedEqualCutoffs = false; ///< a listing does not show whether its .mdp file demands that
    bool leavesMeshToCpu = false;     ///< though the pairs are on a GPU
    int threadedMeshRanks = 1;        ///< along x; each needs as many mesh planes as the order
};

/// The keys that new lines set or make needless.
std::vector<std::string_view> meshKeys();

/// Throws an InputError that names the method, unless it is one with a mesh.
void requireMesh(const Parameters& parameters);

/// False also where that is unknown.
bool hasMeshOnCpu(const Run& run);

/// The cell is the one that grompp saw.
Run runOf(const Parameters& parameters, const Cell& cell);

} // namespace p3m::engines::gromacs
