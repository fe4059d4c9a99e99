#include "core/engines/direct_tolerance.h"
#include "core/engines/namd/reader.h"
#include "core/engines/namd/writer.h"
#include "core/engines/run_reader.h"

#include <algorithm>

namespace p3m::engines::namd {
namespace {

/// NAMD pairs each patch with the images of its neighbours, so the cutoff may pass half the cell.
EngineLimits limitsIn(const Cell& cell) {
    return {.schemes = {Scheme::spme},
            .lowestOrder = 4,
            .highestOrder = 10,
            .longestCutoff = cell.narrowestWidth(),
            .takesOnlyEvenOrders = true};
}

void narrowAdvice(const Run& run, const Cell& /*cell*/, EngineLimits& limits) {
    if (run.platform.value_or(Platform::gpu) == Platform::gpu)
        limits.highestOrder = std::max(8, run.method.order);
}

constexpr RunReader runs{.files = "a configuration file or log",
                         .recognises = recognisesRun,
                         .open = readRun,
                         .narrow = keepCutoffOf,
                         .narrowAdvice = narrowAdvice,
                         .writeAlpha = writeAlpha};

} // namespace

extern const EngineRecord record{
    .name = "namd",
    .title = "NAMD",
    .meshOrigin = MeshOrigin::cellCentre,
    .limitsIn = limitsIn,
    .nextMeshCount = [](int points, int /*order*/) { return std::max(points, 5); },
    .meshRule = [](int /*order*/) -> std::string { return "needs at least 5 mesh points per axis"; },
    .usuallySinglePrecision = true,
    .write = write,
    .runs = &runs,
    .usualAccuracy =
        "Most NAMD runs have PMEGridSpacing 1, and keep the defaults: PMETolerance 1e-6 and order 4. "
        "PMETolerance sets α, and is no force error.",
    .virialOmitsBackground = true,
};

} // namespace p3m::engines::namd
