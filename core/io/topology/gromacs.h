#pragma once

#include "core/io/format.h"
#include "core/system/dynamics.h"

namespace p3m::io {

/// The bonds that grompp turns into constraints.
enum class ConstrainedBonds { none, withHydrogen, all };

/// What an .mdp file changes in the way that grompp reads a topology.
struct GromppOptions {
    std::map<std::string, std::string> macros = {};
    std::vector<std::filesystem::path> includeFolders = {};
    ConstrainedBonds constrained = ConstrainedBonds::none;
    /// The type of molecule that has no charges in state A, or "system" for all.
    std::string unchargedMolecule = {};
};

struct GromacsTopology {
    Topology topology;
    Dynamics dynamics; ///< only masses, constraints and isAtomistic
    bool hasVirtualSites = false;
};

bool isGromacsTopology(const InputFile& file);

/// Reads it as TopologyFormat::read does, for a run.
GromacsTopology readGromacsTopology(Stream& stream, std::optional<std::size_t> particles,
                                    const GromppOptions& options);

} // namespace p3m::io
