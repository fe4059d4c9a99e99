#pragma once

#include "core/measure/reference.h"
#include "core/scenario/scenario.h"
#include "tests/support/systems.h"

#include <QStringList>
#include <QTemporaryDir>

// Runs real MD engines, for tests and benchmarks. A run that fails throws, with the engine's output.
namespace p3m::test {

bool isInstalled(const QString& program);

/// A folder for one engine's files, removed afterwards.
class EngineFolder {
public:
    std::filesystem::path path(const QString& name) const { return folder_.filePath(name).toStdString(); }
    void write(const QString& name, const std::string& text) const;
    QString read(const QString& name) const;
    /// One process with one thread. Returns all that it printed.
    QString run(const QString& program, const QStringList& arguments) const;

private:
    QTemporaryDir folder_;
};

/// The number that the pattern's first group captures, for each match.
std::vector<double> numbersMatching(const QString& text, const QString& pattern);
/// Rows of three numbers, after the first `skipped` lines.
std::vector<Vec3> vectorsIn(const QString& text, int skipped = 0);

/// For a data file: the lines of its box, and "q x y z" of an atom, wrapped into that box.
std::string lammpsBoxOf(const Cell& cell);
std::string lammpsChargeAndPlaceOf(const Configuration& atoms, std::size_t atom);

/// What LAMMPS prints of the first mesh in its output.
struct LoggedMesh {
    double alpha = 0;
    MeshSize mesh{};
    double reportedError = 0;
};

LoggedMesh loggedMeshIn(const QString& wholeOutput);

struct LammpsInput {
    Configuration charged; ///< its cell has a along x and b in the xy plane
    double cutoff = 0;
    std::string lines; ///< what follows the pair style
    std::string units = "lj";
    double dielectric = 1;
    int timedSteps = 0;
};

struct LammpsResult {
    std::vector<Vec3> forces;
    double alpha = 0;
    MeshSize mesh{};
    /// CPU time for one step: the least of three runs of `timedSteps`.
    double pairSeconds = 0;
    double meshSeconds = 0;
};

LammpsResult runLammps(const LammpsInput& input);

/// Inhomogeneous systems, on which an engine's own tuning misses its accuracy.
struct UnevenSystem {
    std::string name;
    SystemSettings system;
    double target = 0;
};

std::vector<UnevenSystem> unevenSystems(const std::filesystem::path& sourceFolder);

} // namespace p3m::test
