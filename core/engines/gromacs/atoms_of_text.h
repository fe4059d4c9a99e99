#pragma once

#include "core/engines/gromacs/text_input.h"

namespace p3m::engines::gromacs {

struct RunAtoms {
    std::unique_ptr<Trajectory> trajectory;
    Cell cell;         ///< the one that grompp saw, as far as that is known
    Dynamics dynamics; ///< as in RunInput
    std::vector<std::string> unmodelled = {};
    std::vector<std::string> warnings = {}; ///< among them, each file that was chosen unasked
};

/// An .mdp file and a log hold no atoms. These come from the files that the user gives, or else from the
/// run's own .tpr file, or a .gro and a .top file, or the only .tpr file beside it.
RunAtoms atomsOfText(const TextInput& input, const RunSource& source, const Job& job);

} // namespace p3m::engines::gromacs
