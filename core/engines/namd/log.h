#pragma once

#include "core/engines/namd/keywords.h"
#include "core/io/input/input_file.h"

namespace p3m::engines::namd {

struct Log {
    /// As a configuration would give them, and "pmeewaldcoefficient" for α.
    Keywords keywords;
    std::string configuration = {}; ///< the name of that file
    bool isOnGpu = false;
    std::optional<int> ranks = {};
    std::optional<std::int64_t> atoms = {};
};

bool isLog(const io::InputFile& file);
Log readLog(const io::InputFile& file, const Job& job);

} // namespace p3m::engines::namd
