#pragma once

#include "core/support/process.h"

namespace p3m::engines::lammps {

inline std::optional<std::filesystem::path> findLammps() {
    for (const std::string_view name : {"lmp", "lmp_serial", "lmp_mpi"})
        if (auto program = findProgram(name))
            return program;
    return std::nullopt;
}

/// Runs the script "in" of this folder on one core. That script must never be a user's.
inline ProgramCall lammpsCallIn(const std::filesystem::path& program, const std::filesystem::path& folder) {
    return {.program = program,
            .arguments = {"-in", "in", "-log", "none", "-nocite"},
            .folder = folder,
            // Without the last four, Open MPI starts a daemon, probes for network hardware and leaves files
            // behind.
            .environment = {"OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1",
                            "OMPI_MCA_ess_singleton_isolated=1", "OMPI_MCA_pml=ob1", "OMPI_MCA_btl=self",
                            "TMPDIR=" + folder.string()}};
}

} // namespace p3m::engines::lammps
