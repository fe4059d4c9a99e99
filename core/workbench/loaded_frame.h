#pragma once

#include "core/scenario/scenario.h"
#include "core/workbench/inspection.h"

// What the Workbench reads from files.
namespace p3m {

struct OpenSnapshot {
    std::unique_ptr<Trajectory> trajectory;
    FileIdentities files;
    std::shared_ptr<const Run> run;
    std::vector<std::string> warnings; ///< for every frame
};

OpenSnapshot openSnapshot(SnapshotSource source, const Job& job);

/// A frame with the user's box applied. Without a cell or charges, `configuration` is only partly filled.
struct LoadedFrame {
    Inspection inspection;
    Configuration configuration;
    std::array<bool, 3> periodic{}; ///< as the file says
    Vec3 gaps = {};                 ///< see vacuumGaps()
};

LoadedFrame loadFrame(const OpenSnapshot& file, std::int64_t index, const std::optional<CellShape>& box,
                      const Job& job);

/// Throws a MissingInput without a cell or charges.
void requireComplete(const Inspection& inspection, const SnapshotSource& source);

} // namespace p3m
