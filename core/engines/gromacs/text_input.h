#pragma once

#include "core/engines/gromacs/log_summary.h"
#include "core/engines/gromacs/parameters.h"
#include "core/io/input/input_file.h"

// The two text files that hold a run's parameters.
namespace p3m::engines::gromacs {

struct TextInput {
    Parameters parameters;
    std::vector<std::string> warnings = {};
    std::optional<LogSummary> log = {};
    bool isRetuned = false; ///< so the log's times are those of another mesh and cutoff
};

bool isMdp(const io::InputFile& file);
TextInput readMdp(const io::InputFile& file, const Job& job);

bool isMdrunLog(const io::InputFile& file);
TextInput readMdrunLog(const io::InputFile& file, const Job& job);

} // namespace p3m::engines::gromacs
