#pragma once

#include "core/scenario/saved/exploration.h"
#include "core/workbench/workbench.h"

namespace p3m {

enum class FileKind { savedWork, run, snapshot };

/// Judged by content. What is neither of the others counts as a snapshot, whose reader then names any fault.
FileKind kindOfFile(const std::filesystem::path& path);

/// Opens whatever file a user brings. Saved work comes back as it was saved. A run or a snapshot becomes the
/// system of `start`, with the options and the frame of `additions`. A run takes their `path` as its
/// positions, and is read at once, for withRunSettings().
Exploration openExploration(Workbench& workbench, const std::filesystem::path& path, Exploration start = {},
                            const SnapshotSource& additions = {}, const Job& job = {});

/// The scenario with the engine, method, α, ε′ and periodicity of its run; unchanged if it has none. The
/// units and the prefactor follow the run anyway, unless they are set. Throws a MissingInput if the run lacks
/// positions or charges.
Scenario withRunSettings(Workbench& workbench, Scenario scenario, const Job& job = {});

} // namespace p3m
