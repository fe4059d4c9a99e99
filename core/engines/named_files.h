#pragma once

#include "core/engines/run.h"
#include "core/support/input_error.h"

#include <filesystem>
#include <string>
#include <vector>

// Finding the files that a run's input or log names, or that lie beside it.
namespace p3m::engines {

/// The file that a run names. The run may have started in another folder, so one of the same name beside it
/// counts too. Empty if there is neither.
std::filesystem::path fileNamedBy(const std::filesystem::path& run, const std::string& name);

struct WantedFile {
    Need need;
    std::string content; ///< "positions"
    std::string kind;    ///< "a restart file"
    std::string option;  ///< with which the user gives it
    /// Whether a file that the run does not name may be it. Null if only the named one will do.
    bool (*fits)(const std::filesystem::path& path) = nullptr;
};

/// The file of that name, which may be empty, or else the only one beside the run that fits. A choice of the
/// second kind is added to the notes. Throws a MissingInput if there is none, or several.
std::filesystem::path findFile(const std::filesystem::path& run, const std::string& name,
                               const WantedFile& wanted, std::vector<std::string>& notes);

/// The positions that a run writes under this name, if they are there and the user has given no others.
std::optional<LaterFrame> laterFrameNamed(const RunSource& source, const std::string& name,
                                          const Trajectory& inUse);

/// What an Edit calls a file: its path from the folder of the run.
std::string nameFrom(const std::filesystem::path& run, const std::filesystem::path& path);

/// The last part of a path, fit to show.
std::string shownName(const std::filesystem::path& path);

} // namespace p3m::engines
