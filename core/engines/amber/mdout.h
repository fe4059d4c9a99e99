#pragma once

#include "core/engines/amber/namelists.h"

namespace p3m::engines::amber {

/// What sander or pmemd prints of its run.
struct Mdout {
    /// The control data. Names of several words are joined: "box_x", "ewald_coefficient".
    Assignments printed;
    /// Its copy of the input. Amber cuts long lines short, so it may be unreadable or lack values.
    std::optional<Mdin> echo;
    std::string mdin; ///< the names of its files; empty where it gives none
    std::string topology;
    std::string positions;
    std::string restart;
    std::optional<std::int64_t> atoms;
    bool isOnGpu = false;
    int ranks = 1;
    std::optional<LoggedTimes> times;
};

bool isMdout(const io::InputFile& file);
Mdout readMdout(const io::InputFile& file, const Job& job);

} // namespace p3m::engines::amber
