#include "core/engines/lammps/narrowing.h"
#include "core/engines/lammps/reader.h"
#include "core/engines/lammps/rule.h"
#include "core/engines/lammps/self_force_phase.h"
#include "core/engines/lammps/timing.h"
#include "core/engines/lammps/writer.h"
#include "core/engines/run_reader.h"
#include "core/support/limits.h"

#include <algorithm>

namespace p3m::engines::lammps {
namespace {

EngineLimits limitsIn(const Cell& cell) {
    const bool rectangular = !cell.hasTiltFactors();
    return {.schemes = rectangular ? std::vector{Scheme::ik, Scheme::ad} : std::vector{Scheme::ik},
            .canInterlace = rectangular,
            .lowestOrder = 2,
            .highestOrder = 7,
            .longestCutoff = limits::cutoffInCellWidths * cell.narrowestWidth(),
            .lowestSlabFactor = 1.01};
}

int nextMeshCount(int points, int /*order*/) {
    return nextSmoothCount(std::max(points, 2), 5);
}

std::string meshRule(int /*order*/) {
    return "silently raises a mesh count to a product of 2, 3 and 5";
}

constexpr RunReader runs{.files = "an input script or log",
                         .recognises = recognisesRun,
                         .open = readRun,
                         .narrow = narrow,
                         .narrowAdvice = narrowAdvice,
                         .runsAsModelled = staysInPhase,
                         .writeAlpha = writeAlpha,
                         .ruleOf = ruleOf,
                         .applyRule = applyRule,
                         .writeRule = writeRule,
                         .keepsChargesWithPositions = true};

} // namespace

extern const EngineRecord record{
    .name = "lammps",
    .title = "LAMMPS",
    .influence = Influence::lammps,
    .limitsIn = limitsIn,
    .nextMeshCount = nextMeshCount,
    .meshRule = meshRule,
    .highestSpacingTimesAlpha = 1.5,
    .write = write,
    .runs = &runs,
    .usualAccuracy =
        "Most LAMMPS scripts ask for pppm 1e-4 or 1e-5. That is relative to the force between two "
        "elementary charges 1 Å apart, so 1e-4 is 0.033 kcal/mol/Å or 0.0014 eV/Å.",

    .timeSteps = timeSteps,
    // With diff ad, its mesh force along z is too large by the slab factor.
    .slab = {.schemes = {Scheme::ik}, .stencilEndsInPadding = true},
    .virialOmitsBackground = true,

};

} // namespace p3m::engines::lammps
