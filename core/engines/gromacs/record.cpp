#include "core/engines/gromacs/reader.h"
#include "core/engines/gromacs/settings.h"
#include "core/engines/gromacs/tpr.h"
#include "core/engines/gromacs/writer.h"
#include "core/engines/run_reader.h"

#include <algorithm>

namespace p3m::engines::gromacs {
namespace {

/// Half the shortest box vector, or less in a skewed box. The pair list must stay below it.
double longestCutoff(const Cell& cell) {
    const Cell upright(cell.shape());
    const double halfEdge = 0.5 * std::min({cell.edge(0), cell.edge(1), cell.edge(2)});
    const double oneShift =
        std::min(upright.vector(1).y - std::abs(upright.vector(2).y), upright.vector(2).z);
    return 0.999 * std::max(std::min(halfEdge, oneShift), 0.5 * cell.narrowestWidth());
}

EngineLimits limitsIn(const Cell& cell) {
    return {.schemes = {Scheme::spme}, .lowestOrder = 3, .longestCutoff = longestCutoff(cell)};
}

/// rcoulomb may not be less than rvdw, and with most vdwtypes must equal it. Only a run with walls pads its
/// cell.
void narrowFor(const Run& run, EngineLimits& limits) {
    const auto* details = std::any_cast<Details>(&run.details);
    if (details == nullptr)
        return;
    limits.shortestCutoff = std::min(details->lennardJonesCutoff, run.method.cutoff);
    if (details->needsEqualCutoffs)
        limits.longestCutoff = std::min(limits.longestCutoff, run.method.cutoff);
    if (details->hasWalls)
        limits.lowestSlabFactor = 2;
    else
        limits.highestSlabFactor = 1;
}

/// A GPU computes the mesh only at order 4. A CPU has SIMD kernels only for orders 4 and 5.
void narrowAdviceFor(const Run& run, const Cell& /*cell*/, EngineLimits& limits) {
    const auto* details = std::any_cast<Details>(&run.details);
    if (!run.meshServesDispersion) { // which keeps its order, and never goes to a GPU
        limits.lowestOrder = 4;
        limits.highestOrder = hasMeshOnCpu(run) ? 5 : 4;
    }
    if (details == nullptr)
        return;
    if (details->threadedMeshRanks > 1)
        limits.leastMesh[0] = std::max(limits.leastMesh[0], details->threadedMeshRanks * limits.highestOrder);
    if (details->mayNeedEqualCutoffs)
        limits.longestCutoff = std::min(limits.longestCutoff, run.method.cutoff);
}

int nextMeshCount(int points, int order) {
    return std::max({points, 2 * (order - 1), 1});
}

std::string meshRule(int order) {
    return "needs at least " + std::to_string(2 * (order - 1)) + " mesh points per axis at order " +
           std::to_string(order);
}

constexpr RunReader runs{
    .files = "a .tpr, .mdp or md.log",
    .recognises = recognisesRun,
    .open = openRun,
    .narrow = narrowFor,
    .narrowAdvice = narrowAdviceFor,
    .writeAlpha = writeAlpha,
    .isTopology = isTpr,
    .readTopology = [](const io::InputFile& file, const Job& job) { return readTpr(file, job).particles; }};

} // namespace

extern const EngineRecord record{
    .name = "gromacs",
    .title = "GROMACS",
    .meshOrigin = MeshOrigin::zero,
    .limitsIn = limitsIn,
    .nextMeshCount = nextMeshCount,
    .meshRule = meshRule,
    .tunedShareOfCutoff = 0.9,
    .usuallySinglePrecision = true,
    .write = write,
    .runs = &runs,
    // The default pair kernel on AVX2 and wider takes the Ewald correction from a fit that ends there.
    .highestAlphaTimesCutoff = 4,
    .usualAccuracy =
        "Most GROMACS runs keep the defaults: ewald-rtol 1e-5, fourierspacing 0.12 nm and pme-order 4. "
        "ewald-rtol sets α, and is no force error.",
    .slab = {.schemes = {Scheme::spme}},
    .potential = CutoffShift::shifted,
    // Fitted to GROMACS's own routines on one core, with SSE4.1: see docs/accuracy.md.
    .weights = {.pairs = 3.9e-9,
                .gradientStencil = 1.06e-9,
                .unusualCharges = 73e-9,
                .unusualStencil = 0.18e-9,
                .butterflies = 0.174e-9},

};

} // namespace p3m::engines::gromacs
