#pragma once

#include "core/engines/lammps/command.h"
#include "core/support/job.h"

namespace p3m::engines::lammps {

/// A user's file that LAMMPS is to read. It gets an unpacked copy under a name of ours, since it would hand
/// the name of a packed file to a shell.
struct FileCopy {
    enum class Kind { data, text, binary };

    std::filesystem::path source;
    std::string name;
    Kind kind = Kind::text;
    /// What a data file holds for fixes: the keywords of their header lines, and the names of their sections.
    /// The copy leaves these out, and all coefficients, since neither fixes nor styles are defined.
    Words fixKeywords = {};
    Words fixSections = {};
};

/// What the commands after a `read_data` need to know of its file.
struct DataNames {
    Words labels;                      ///< of the types
    std::vector<Command> coefficients; ///< `bond_coeff` and `angle_coeff`, with the file's own lines
};

DataNames namesInData(const FileCopy& data, const Job& job);

void copyInto(const std::filesystem::path& folder, const FileCopy& file, const Job& job);

} // namespace p3m::engines::lammps
