#pragma once

#include "core/engines/amber/mdout.h"
#include "core/io/topology/prmtop.h"

namespace p3m::engines::amber {

/// What the writer needs of a run.
struct Details {
    std::optional<Mdin> mdin; ///< the user's input, or an mdout's copy of it
    bool isEditable = false;  ///< its lines are those of the user's own mdin file
    double skin = 2;          ///< skinnb
};

/// The names of &ewald that new lines replace.
bool isMeshName(std::string_view name);

/// The values of &cntrl and &ewald together.
Assignments settingsOf(const Mdin& mdin);
/// The same for a log, with the α, mesh and cutoff that the run had.
Assignments settingsOf(const Mdout& log, const std::string& fileName);

/// Throws an InputError unless the run is one of PME.
void requirePme(const Assignments& settings);

/// All of a run but its details and what only a log tells. The cell is the one that it starts with.
Run runOf(const Assignments& settings, const io::Prmtop& prmtop, const Cell& cell,
          std::optional<Platform> platform, const std::string& fileName);

} // namespace p3m::engines::amber
