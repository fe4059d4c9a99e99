#pragma once

#include "core/engines/lammps/setup/file_copy.h"

#include <map>

namespace p3m::engines::lammps {

/// An input of our own that makes LAMMPS build a script's atoms and write them to `resultName`. Each word in
/// it is a number, a word of vocabulary.h, a file name of ours, or a plain name that the script has defined.
struct SetUpInput {
    static constexpr std::string_view resultName = "built";

    struct Line {
        std::string text;
        std::optional<InputLine> origin; ///< the user's line that it stands for
    };

    std::vector<Line> lines;
    std::vector<FileCopy> files;
    std::string atomStyle = "atomic";
    /// The script's bond and angle styles and coefficients, in order, which LAMMPS is not given.
    std::vector<Command> bondedCommands;

    /// Each group's ids go to a file of their own, which groupFileName() names.
    Words groups;
    std::map<std::string, std::string> withheldGroups; ///< with the cause

    static std::string groupFileName(std::size_t index) { return "group" + std::to_string(index); }
    std::string text() const;
};

/// Takes the commands that make, move, charge, bond or select atoms, and passes over all others, runs too.
/// Throws an InputError with the line of one that is needed and cannot be passed on. `cutoff` is the run's
/// own.
SetUpInput setUpInputOf(Commands commands, double cutoff, const Job& job);

} // namespace p3m::engines::lammps
