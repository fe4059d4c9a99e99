#include "core/engines/amber/mesh_choice.h"
#include "core/engines/amber/reader.h"
#include "core/engines/amber/writer.h"
#include "core/engines/direct_tolerance.h"
#include "core/engines/run_reader.h"

#include <algorithm>

namespace p3m::engines::amber {
namespace {

EngineLimits limitsIn(const Cell& cell) {
    return {.schemes = {Scheme::spme}, .lowestOrder = 3, .longestCutoff = cell.narrowestWidth() / 2};
}

/// Order 4 is the one that runs on a GPU, and the only one that has been compared with Amber's own energies.
/// On a CPU the other even orders follow the same formula.
void narrowAdvice(const Run& run, const Cell& /*cell*/, EngineLimits& limits) {
    limits.lowestOrder = 4;
    limits.takesOnlyEvenOrders = true;
    if (run.platform.value_or(Platform::gpu) == Platform::gpu)
        limits.highestOrder = std::max(4, run.method.order / 2 * 2);
}

bool someProgramTakes(const MeshSize& mesh) {
    return takesMesh(Program::sander, mesh) || takesMesh(Program::pmemdCuda, mesh);
}

constexpr RunReader runs{.files = "an mdin or mdout file",
                         .recognises = recognisesRun,
                         .open = readRun,
                         .narrow = keepCutoffOf,
                         .narrowAdvice = narrowAdvice,
                         .writeAlpha = writeAlpha};

} // namespace

extern const EngineRecord record{
    .name = "amber",
    .title = "Amber",
    .influence = Influence::lammps,
    .meshOrigin = MeshOrigin::cellCentre,
    .limitsIn = limitsIn,
    .nextMeshCount = [](int points, int /*order*/) { return nextCommonCount(points); },
    .meshRule = [](int /*order*/) -> std::string {
        return "runs a mesh in all its programs if the counts are multiples of 4 and products of 2, 3 and 5, "
               "from 8";
    },
    .alsoTakesMesh = someProgramTakes,
    .tunedShareOfCutoff = 0.8,
    .usuallySinglePrecision = true,
    .write = write,
    .runs = &runs,
    .usualAccuracy = "Most Amber runs keep the defaults: dsum_tol 1e-5, a mesh point for each Å and order 4. "
                     "dsum_tol sets α. Neither it nor the log's \"Ewald error estimate\", which compares the "
                     "virial with the energy, is a force error.",
};

} // namespace p3m::engines::amber
