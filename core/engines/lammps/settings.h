#pragma once

#include "core/engines/lammps/pair_style.h"
#include "core/engines/lammps/transcript.h"

namespace p3m::engines::lammps {

/// `kspace_style`, and the `kspace_modify` commands that follow it.
struct KspaceSettings {
    Command style;
    std::vector<Command> modifiers = {};
    std::string family = {}; ///< the style without an accelerator: "pppm/tip4p"

    double relativeAccuracy = 0;
    std::optional<double> absoluteAccuracy = {};
    std::optional<double> alpha = {};
    std::optional<MeshSize> mesh = {};
    int order = 5;
    Scheme scheme = Scheme::ik;
    std::optional<double> slab = {};
    bool choosesSlab = false; ///< `slab auto`, whose factor is 1 until chooseSlabFactor() sets it
    int lowestOrder = 2;
    bool mayOverlap = true; ///< a stencil may reach beyond the next processor
    bool isWire = false;
    std::optional<std::array<int, 3>> highestWaves = {}; ///< of a plain Ewald sum

    bool isStaggered() const { return family == "pppm/stagger"; }
    bool isEwald() const { return isEwaldFamily(family); }
};

/// How many values follow this option of `kspace_modify`.
std::size_t valueCountOf(std::string_view option);

struct SpecialBonds {
    std::array<double, 3> keptShares{}; ///< of the Coulomb force of 1-2, 1-3 and 1-4 pairs
    bool needsAngle = false;            ///< a 1-3 pair counts only within a listed angle or dihedral
    bool needsDihedral = false;         ///< a 1-4 pair only within a listed dihedral
};

/// What a transcript says of the forces, apart from the atoms.
struct ScriptState {
    std::optional<UnitSystem> units; ///< nothing if they are hidden in a restart file
    double dielectric = 1;
    std::array<bool, 3> periodic{true, true, true};
    std::optional<SpecialBonds> specialBonds; ///< likewise
    PairStyle pair;
    KspaceSettings kspace;
    int tableBits = 12;
    std::optional<Command> tableCommand; ///< the `pair_modify` that sets them
    bool pairStyleIsFirst = false;       ///< it precedes `kspace_style`

    std::vector<std::string> unmodelled;
    std::vector<std::string> warnings;
};

/// Throws an InputError for a run with neither a mesh nor a plain Ewald sum, which names the method that it
/// uses.
ScriptState readSettings(Commands commands, const std::string& fileName, std::optional<Platform> platform);

} // namespace p3m::engines::lammps
