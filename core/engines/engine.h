#pragma once

#include "core/engines/work.h"
#include "core/mesh/method.h"
#include "core/system/quantity.h"

#include <array>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace p3m {

// Each line names the EngineRecord that the folder of that name defines.
// clang-format off
#define P3M_ENGINES(entry) \
    entry(lammps) \
    entry(espresso) \
    entry(gromacs) \
    entry(openmm) \
    entry(amber) \
    entry(namd)
// clang-format on

#define P3M_ENGINE_NAME(name) name,
#define P3M_ENGINE_VALUE(name) Engine::name,
enum class Engine { P3M_ENGINES(P3M_ENGINE_NAME) };
inline constexpr std::array allEngines{P3M_ENGINES(P3M_ENGINE_VALUE)};

/// What an engine runs as it is told, in one cell.
struct EngineLimits {
    std::vector<Scheme> schemes; ///< the first is its default; empty if it refuses the cell
    bool canInterlace = false;
    int lowestOrder = 1;
    int highestOrder = 12;
    double longestCutoff = 0;
    double shortestCutoff = 0; ///< where a shorter one would cut a run's Lennard-Jones forces too
    double lowestSlabFactor = 1;
    double highestSlabFactor = std::numeric_limits<double>::infinity();
    MeshSize leastMesh{1, 1, 1};
    bool takesOnlyEvenOrders = false; ///< the lowest and the highest are then even
};

/// How an engine sums a slab.
struct SlabRules {
    std::vector<Scheme> schemes = {}; ///< empty if it has no slab correction
    bool hasElc = false;
    bool stencilEndsInPadding = false; ///< its mesh does not wrap around along z
};

struct EngineInput;
struct ExportRequest;

struct Run;
struct RunReader;
struct StepTime;
struct TimeTrial;
struct Job;

/// All that the program knows of one engine. No code outside its folder asks which engine it is.
struct EngineRecord {
    std::string_view name;  ///< "lammps", for options and files
    std::string_view title; ///< "LAMMPS", for people

    Influence influence = Influence::standard;
    MeshOrigin meshOrigin = MeshOrigin::cellCorner;
    EngineLimits (*limitsIn)(const Cell& cell) = nullptr;
    /// The next count from `points` on that it keeps on one axis, and that rule in words after its title.
    int (*nextMeshCount)(int points, int order) = nullptr;
    std::string (*meshRule)(int order) = nullptr;
    /// A mesh outside that rule that some of its programs run all the same. It is kept, but never chosen.
    bool (*alsoTakesMesh)(const MeshSize& mesh) = nullptr;

    /// Tuning takes no more than this share of the longest cutoff, which leaves room for a pair list.
    double tunedShareOfCutoff = 1;
    /// Beyond this hα it changes its influence function to one that is not modelled.
    double highestSpacingTimesAlpha = std::numeric_limits<double>::infinity();
    bool usuallySinglePrecision = false;

    /// Gets only a request that it accepts.
    EngineInput (*write)(const ExportRequest& request) = nullptr;

    const RunReader* runs = nullptr; ///< null if its runs are not read

    /// Beyond this α·cutoff its pair forces lose their precision. Tuning stays within it.
    double highestAlphaTimesCutoff = std::numeric_limits<double>::infinity();
    /// Whole sentences on what accuracy its users ask for, in its own terms.
    std::string_view usualAccuracy = {};

    /// Times each entrant in the installed engine. Null if it is not timed.
    std::vector<StepTime> (*timeSteps)(const TimeTrial& trial, const Job& job) = nullptr;

    SlabRules slab = {};
    CutoffShift potential = CutoffShift::truncated; ///< unless a run says otherwise
    bool virialOmitsBackground = false;             ///< that of a net charge

    /// The seconds that its operations take. An engine that was not timed has those of LAMMPS.
    Work weights = lammpsWeights;
};

const EngineRecord& recordOf(Engine engine);

inline std::string_view nameOf(Engine engine) {
    return recordOf(engine).name;
}
inline std::string_view titleOf(Engine engine) {
    return recordOf(engine).title;
}
inline EngineLimits limitsOf(Engine engine, const Cell& cell) {
    return recordOf(engine).limitsIn(cell);
}
/// The limits of the run's engine, less what the run rules out.
EngineLimits limitsOf(const Run& run, const Cell& cell);
/// The same, less what could harm the run: what a check may propose.
EngineLimits adviceLimitsOf(const Run& run, const Cell& cell);
inline int nextAcceptedMeshCount(Engine engine, int points, int order) {
    return recordOf(engine).nextMeshCount(points, order);
}

Engine parseEngine(std::string_view name);
/// "lammps, espresso, … or namd".
std::string engineNames();

} // namespace p3m
