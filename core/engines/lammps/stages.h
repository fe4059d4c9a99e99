#pragma once

#include "core/engines/lammps/settings.h"

namespace p3m::engines::lammps {

/// The commands that set up one mesh.
struct KspaceLines {
    Command style;
    std::vector<Command> early = {}; ///< each `kspace_modify` before its first run
    std::vector<Command> late = {};  ///< and those between its runs
};

/// What the stages that get their mesh from the same lines have in common, and what any of them does.
struct SharedStages {
    std::vector<KspaceLines> kspace;      ///< for each time that LAMMPS comes to those lines
    std::vector<ScriptState> settings;    ///< of those that are known, without repeats
    std::optional<InputLine> otherSystem; ///< after which they no longer have the same box, atoms and cutoff
    std::optional<std::string> whyOpenEnded; ///< a whole sentence, if one of them is not known
    bool hasBarostat = false;
    bool followsBarostat = false;
    bool isDeformed = false;
    bool boxMayMove = false;      ///< for any of these causes, or in a loop
    bool needsEnergy = false;     ///< as a result, as in fep or gcmc
    bool hasGroupGroup = false;   ///< a compute of that style that uses the mesh
    bool sharesPairStyle = false; ///< with runs that have other kspace lines

    bool hasLateModifiers() const;
};

struct StagePlan {
    Stage stage;
    RunStart start;
    RunStart base;               ///< the first stage since the last `clear`
    std::size_t meshCommand = 0; ///< the run that has chosen its mesh: an earlier one after "pre no"
    bool hasFirstAtoms = true;   ///< its base sets the atoms up as the very first stage does
    double copies = 1;           ///< of the base's atoms
    std::optional<InputLine> lastReplicate = {};
};

struct Stages {
    std::vector<StagePlan> plans;               ///< at least one
    std::map<std::size_t, SharedStages> shared; ///< by Stage::firstOfLines
};

/// Where the commands end without a run, one that takes no step.
Command runCommandOf(const Transcript& transcript, const RunStart& start);

/// Reads no atoms. Throws an InputError only for a fault in the settings of the first stage.
Stages planStages(const Transcript& transcript, std::optional<Platform> platform, const Job& job);

} // namespace p3m::engines::lammps
