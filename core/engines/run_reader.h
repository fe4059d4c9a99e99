#pragma once

#include "core/engines/export.h"
#include "core/engines/run_particles.h"
#include "core/io/input/input_file.h"

namespace p3m {

/// How the runs of one engine are read, and what they rule out. All but the first three may be left out.
struct RunReader {
    std::string_view files; ///< what a user can give: "an input script or log"
    /// Judges by the name and the head of the file.
    bool (*recognises)(const io::InputFile& file) = nullptr;
    OpenedRun (*open)(const RunSource& source, const Job& job) = nullptr;

    /// Takes from the limits what the run's input rules out. A user who asks for it is refused.
    void (*narrow)(const Run& run, EngineLimits& limits) = nullptr;
    /// Takes from them, further, what a user may ask for but is never advised, since it could harm this run.
    void (*narrowAdvice)(const Run& run, const Cell& cell, EngineLimits& limits) = nullptr;
    /// Whether the engine's forces in this run would be those that are measured here.
    bool (*runsAsModelled)(const Run& run, const Method& method, const Cell& cell) = nullptr;
    /// For a request that differs from its run in α alone. Empty if the run would not then deliver the
    /// allowed error.
    std::optional<AlphaLine> (*writeAlpha)(const ExportRequest& request) = nullptr;

    /// These three are for an engine whose input has stages. The first is empty if the run pins α or the
    /// mesh.
    std::optional<AccuracyRule> (*ruleOf)(const Run& run) = nullptr;
    RuleOutcome (*applyRule)(const Run& run, const AccuracyRule& rule, const Job& job) = nullptr;
    /// Lines for all stages that share the run's own.
    EngineInput (*writeRule)(const Run& run, const AccuracyRule& rule) = nullptr;

    /// For a run's file that can also be the topology of a snapshot.
    bool (*isTopology)(const io::InputFile& file) = nullptr;
    engines::RunParticles (*readTopology)(const io::InputFile& file, const Job& job) = nullptr;
    /// Its runs keep the charges in the file of the positions, and have no topology.
    bool keepsChargesWithPositions = false;
};

/// The reader of the run's own engine.
inline const RunReader& readerOf(const Run& run) {
    return *recordOf(run.engine).runs;
}

/// The reader that takes this file as a snapshot's topology. Null if none does, or it cannot be read.
const RunReader* readerOfTopology(const std::filesystem::path& path);

} // namespace p3m
