#pragma once

#include "core/engines/namd/keywords.h"

namespace p3m::engines::namd {

/// The particles of a run, as its files or the user's give them.
struct Atoms {
    std::unique_ptr<Trajectory> trajectory;
    Cell cell; ///< that the run starts with, or else that of the first frame
    std::size_t count = 0;
    std::vector<double> masses;
    std::optional<std::vector<Bond>> constraints; ///< empty if they cannot be told
    std::vector<std::string> notes;
    std::vector<std::string> unmodelled;
};

/// The files that the keywords name are looked for beside `anchor`.
Atoms atomsOf(const Keywords& keywords, const RunSource& source, const std::filesystem::path& anchor,
              const Job& job);

} // namespace p3m::engines::namd
