#include "core/engines/openmm/reader.h"
#include "core/engines/openmm/writer.h"
#include "core/engines/run_reader.h"

#include <algorithm>

namespace p3m::engines::openmm {
namespace {

EngineLimits limitsIn(const Cell& cell) {
    return {.schemes = {Scheme::spme},
            .lowestOrder = 5,
            .highestOrder = 5,
            .longestCutoff = halfLowestHeight(cell)};
}

/// One cutoff serves Coulomb and Lennard-Jones.
void narrowFor(const Run& run, EngineLimits& limits) {
    limits.shortestCutoff = run.method.cutoff;
    limits.longestCutoff = std::min(limits.longestCutoff, run.method.cutoff);
}

int nextMeshCount(int points, int /*order*/) {
    return nextSmoothCount(std::max(points, 6), 7);
}

std::string meshRule(int /*order*/) {
    return "may silently raise a mesh count to a product of 2, 3, 5 and 7, of at least 6";
}

constexpr RunReader runs{.files = "a serialised System",
                         .recognises = recognisesRun,
                         .open = openRun,
                         .narrow = narrowFor,
                         .writeAlpha = writeAlpha};

} // namespace

extern const EngineRecord record{
    .name = "openmm",
    .title = "OpenMM",
    .meshOrigin = MeshOrigin::zero,
    .limitsIn = limitsIn,
    .nextMeshCount = nextMeshCount,
    .meshRule = meshRule,
    .usuallySinglePrecision = true,
    .write = write,
    .runs = &runs,
    .usualAccuracy =
        "Most OpenMM runs keep the default ewaldErrorTolerance of 5e-4, which is a rule of thumb for "
        "the error over the force.",

};

} // namespace p3m::engines::openmm
