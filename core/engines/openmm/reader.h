#pragma once

#include "core/engines/run.h"
#include "core/io/input/input_file.h"

namespace p3m::engines::openmm {

/// Run::details.
struct Details {
    std::size_t forceIndex = 0; ///< of the NonbondedForce, in the System
};

/// A serialised System. A State is recognised too, to say what it is for.
bool recognisesRun(const io::InputFile& file);
OpenedRun openRun(const RunSource& source, const Job& job);

} // namespace p3m::engines::openmm
