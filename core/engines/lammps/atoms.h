#pragma once

#include "core/engines/lammps/course.h"
#include "core/engines/lammps/selection.h"
#include "core/engines/lammps/settings.h"
#include "core/io/formats/lammps_data.h"

namespace p3m::engines::lammps {

/// The atoms at the start of a run, as far as they follow from its commands.
struct Atoms {
    Frame frame;
    io::LammpsTopology topology;
    /// Masses, and bond and angle styles and coefficients, in order. Those of the data file are commands too.
    std::vector<Command> typeCommands;
    std::vector<std::filesystem::path> files;
    bool hasTiltFactors = false;

    // Each gives the file, line and cause of the first command that hides something.
    std::optional<std::string> whyUnlisted; ///< even which atoms there are; then the frame is of no use
    std::optional<std::string> whyMoved;    ///< their positions and the box
    std::optional<std::string> whyRecharged;
    std::optional<std::string> whyRebonded;
    std::optional<std::string> earlierRun; ///< that moved them before

    io::LammpsDataHints hints{"atomic"};
    Groups groups;
    Course course;
    /// The first stage has started. What then only moves atoms about, as a run does, is passed over.
    bool haveRun = false;
    std::vector<BoxChange> changes; ///< since then
    bool isSketch = false;
};

/// One atom that stands for all. Replaying commands on it tells what they would hide, and takes no time.
Atoms sketchOfAtoms();

/// Reads the data file, and follows what changes the box, `read_dump`, `set` and the groups.
void replay(Commands commands, Atoms& atoms, const Job& job);

/// The charges that `set` gives the atoms of a snapshot, or nothing unless it gives one to each.
std::optional<std::vector<double>> chargesSetOn(const Frame& snapshot, Commands commands, const Job& job);
/// Finds the groups among atoms that have come from a snapshot.
void regroup(Commands commands, Atoms& atoms, const Job& job);

std::vector<Command> typeCommandsOf(const io::LammpsTopology& topology, const std::string& fileName,
                                    bool withCoefficients);

} // namespace p3m::engines::lammps
