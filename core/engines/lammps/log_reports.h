#pragma once

#include "core/engines/lammps/transcript.h"
#include "core/io/input/text_reader.h"

// What LAMMPS prints of a run.
namespace p3m::engines::lammps {

/// "PPPM initialization ...", or "Ewald initialization ...".
bool startsSumReport(std::string_view line);
/// Reads the indented lines "name = value" below that.
std::optional<MeshChoice> readSumReport(io::TextReader& text);

/// Takes a line of the summary that follows a run, if it is one.
void takeSummaryLine(std::string_view line, LoggedRun& run);

/// For "LAMMPS (29 Sep 2021 - Update 2)": 20210929.
std::optional<int> releaseOfBanner(std::string_view line);
/// For "2 by 2 by 4 MPI processor grid".
std::optional<int> ranksOfGrid(const Words& words);
/// The platform that only this line's package would print it on.
std::optional<Platform> platformPrinting(std::string_view line);

} // namespace p3m::engines::lammps
