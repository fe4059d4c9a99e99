#pragma once

#include "core/engines/export.h"
#include "core/engines/lammps/details.h"

namespace p3m::engines::lammps {

/// What is to hold in all stages that share a run's kspace lines.
struct NewSettings {
    std::string options; ///< a `kspace_modify` for α, mesh, order and scheme, without a line break
    int order = 0;
    bool isStaggered = false;
    bool switchesTableOff = false;
    double error = 0; ///< the rms force error to expect
    // These stay as they are if empty.
    std::optional<double> accuracy = {};
    std::optional<double> cutoff = {};
    std::optional<double> slab = {};
};

/// Lines and edits for the user's own input. The order of its commands matters, so each stays where it is.
EngineInput fitInto(const RunDetails& details, const NewSettings& wanted, const std::string& comment);

} // namespace p3m::engines::lammps
