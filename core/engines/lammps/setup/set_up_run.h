#pragma once

#include "core/engines/lammps/selection.h"
#include "core/engines/lammps/setup/set_up_input.h"
#include "core/io/formats/lammps_data.h"

#include <memory>

namespace p3m::engines::lammps {

struct SetUpResult {
    io::LammpsData data;
    Groups groups = {};
};

/// Has this LAMMPS follow the input in a private folder, within limits on time and memory, and reads the
/// atoms that it writes. Throws an InputError with its complaint, and with the user's line where that is
/// known.
///
/// The last few outcomes are kept while their files are unchanged, since each stage opens its run again.
std::shared_ptr<const SetUpResult> runSetUp(const std::filesystem::path& program, const SetUpInput& input,
                                            const Job& job);

} // namespace p3m::engines::lammps
