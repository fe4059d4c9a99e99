#pragma once

#include "core/engines/lammps/command.h"
#include "core/io/input/input_file.h"

#include <map>

namespace p3m::engines::lammps {

/// One file of a script, as whole lines.
struct ScriptText {
    std::vector<Command> lines;                ///< with their places, and no words yet
    std::map<std::string, std::size_t> labels; ///< the index of the first line of each
    std::optional<std::string> fault;          ///< the message for what ends the lines too soon
};

/// `folder` is that of the main script.
ScriptText readScriptText(const io::InputFile& file, const std::filesystem::path& folder, const Job& job);

/// The first values in the file of a file-style variable, and whether those are all.
std::pair<Words, bool> readVariableFile(const io::InputFile& file, const Job& job);

} // namespace p3m::engines::lammps
