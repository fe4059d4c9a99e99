#pragma once

#include "core/engines/lammps/settings.h"
#include "core/io/formats/lammps_data.h"

namespace p3m::engines::lammps {

/// The atoms at the start of a run, as far as they follow from its commands.
struct Atoms {
    Frame frame;
    io::LammpsTopology topology;
    /// Bond and angle styles and their coefficients in order, those of the data file as commands too.
    std::vector<Command> bondedCommands;
    std::vector<std::filesystem::path> files;
    bool hasTiltFactors = false;

    // Each gives the file, line and cause of the first command that hides something.
    std::optional<std::string> whyUnlisted; ///< even which atoms there are; then the frame is of no use
    std::optional<std::string> whyMoved;    ///< their positions and the box
    std::optional<std::string> whyRecharged;
    std::optional<std::string> whyRebonded;
    std::optional<std::string> earlierRun; ///< that moved them before
};

/// Reads the data file, and follows `replicate`, `set` and the groups that it needs.
/// `columns` are those of the data file, if the user has named them.
Atoms replayAtoms(const Transcript& transcript, const ScriptState& settings,
                  const std::vector<std::string>& columns, const Job& job);

/// The charges that `set` gives the atoms of a snapshot, or nothing unless it gives one to each.
std::optional<std::vector<double>> chargesSetOn(const Frame& snapshot, const Transcript& transcript,
                                                const Job& job);

/// The bonds, and the pairs that `special_bonds` weakens.
Molecules moleculesOf(const io::LammpsTopology& topology, std::size_t atoms, const SpecialBonds& special);

} // namespace p3m::engines::lammps
