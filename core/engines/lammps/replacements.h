#pragma once

#include "core/engines/export.h"
#include "core/engines/lammps/command.h"

namespace p3m::engines::lammps {

/// The user's words as a line. Throws an InputError if one holds a mark that LAMMPS would act on, such as $,
/// # or &, or if it is not known.
std::string commandLine(const Words& words, const Command& source);

/// New lines in place of some of the user's commands.
class Replacements {
public:
    /// The lines have no line breaks. Without any, the command just goes.
    void add(const Command& old, Words lines) { all_.push_back({old, std::move(lines)}); }

    /// Has edits, and also lines where those are safe to apply alone. Has neither, but a warning, where one
    /// line would need several changes.
    EngineInput inScript(const std::string& comment) const;
    /// Has no edits, since a log is no input.
    EngineInput inLog(const std::string& comment) const;

private:
    struct Replacement {
        Command old;
        Words lines;
    };

    /// One for each line of the script, which for a branch is the whole `if`. Throws an InputError.
    std::vector<Replacement> byLine() const;

    std::vector<Replacement> all_;
};

} // namespace p3m::engines::lammps
