#pragma once

#include "core/engines/export.h"
#include "tests/support/engine_runs.h"
#include "tests/support/model_systems.h"

// Runs GROMACS and OpenMM on model systems. A run that fails throws, with the engine's output.
namespace p3m::test {

/// Debian's packages are for this one.
inline constexpr const char* systemPython = "/usr/bin/python3";

/// Debian's mdrun needs the rdtscp instruction, which some virtual processors lack.
bool mdrunNeedsEmulator();
bool canRunGromacs();
/// In double precision on one thread, under the emulator if need be.
void runMdrun(const EngineFolder& folder, const QStringList& options);
bool canRunOpenMm();

std::string groFileOf(const Configuration& configuration);
std::string gromacsTopologyOf(const ModelSystem& system);

/// A folder with conf.gro and topol.top.
class GromacsFolder : public EngineFolder {
public:
    explicit GromacsFolder(const ModelSystem& system);

    /// Writes grompp.mdp and makes topol.tpr. Any further warning is a failure.
    void preprocess(const std::string& mdp, int allowedWarnings = 0) const;
    /// Also runs no steps in double precision, which leaves md.log and traj.trr.
    std::vector<Vec3> forces(const std::string& mdp, int allowedWarnings = 0) const;
};

/// PME with the system's cutoff and otherwise the defaults. It writes the forces of step 0.
std::string usualMdpOf(const ModelSystem& system);
/// The same, with a force error that is a thousand times less.
std::string tightMdpOf(const ModelSystem& system);

/// Runs each variant on the Reference platform. A variant is Python that may change `system` and `nb`, which
/// start with PME, the system's cutoff and the default tolerance. For variant i the folder gets
/// system<i>.xml, state<i>.xml, and parameters<i> with the α and mesh in use.
std::vector<std::vector<Vec3>> openMmForces(const EngineFolder& folder, const ModelSystem& system,
                                            const std::vector<std::string>& variants);
/// A variant with a force error that is a thousand times less than the default's.
std::string tightOpenMmOf(const ModelSystem& system);

/// The exact forces of a run's first frame.
Reference referenceOf(const OpenedRun& opened);
double measuredError(const Reference& reference, const Method& method, double alpha);
/// A request for lines that go into the run, with their measured error.
ExportRequest requestFor(const Run& run, const Reference& reference, const Method& method, double alpha);
/// The text without the lines that the input replaces, and with its own at the end.
std::string pastedInto(const std::string& text, const EngineInput& input);

} // namespace p3m::test
