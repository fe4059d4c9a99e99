#pragma once

#include "core/engines/export.h"
#include "tests/support/engine_runs.h"

// The model systems as a user of LAMMPS would bring them: a script and its data file, with bonds and
// short-range forces.
namespace p3m::test {

struct LammpsSystem {
    std::string name;
    std::string data;
    std::string setup; ///< the script up to its run, with "pppm 1e-4"; it reads the file "data"
    double cutoff = 0; ///< of the Coulomb force

    /// Writes the data file, and the setup followed by `run` as "in". Returns the script's path.
    std::filesystem::path writeInto(const EngineFolder& folder, const std::string& run = "run 0\n") const;
    /// The same with some text of the setup replaced. Throws if it is not there.
    LammpsSystem with(const std::string& text, const std::string& replacement) const;
    /// The same after a user has pasted these lines in place of those that they replace.
    LammpsSystem withPasted(const EngineInput& input) const;
};

/// See model_systems.h for `perEdge`.
LammpsSystem spceWater(int perEdge = 7);
LammpsSystem tip4pWater(int perEdge = 7);
/// In metal units.
LammpsSystem coreShellSalt(int perEdge = 8);
LammpsSystem triclinicMelt(int perEdge = 6);

/// The text after those of the edits that name this file.
std::string withEdits(const std::string& text, const std::string& file, std::vector<Edit> edits);

struct LammpsTruth {
    LoggedMesh logged;
    double error = 0;        ///< rms of its force less that of a tight run
    double coulombForce = 0; ///< rms of the tight run's force less that without charges
};

LammpsTruth measureInLammps(const LammpsSystem& system);

} // namespace p3m::test
