#pragma once

#include "core/engines/engine.h"
#include "core/engines/platform.h"
#include "core/io/trajectory.h"
#include "core/system/dynamics.h"

#include <any>
#include <filesystem>
#include <memory>
#include <optional>

namespace p3m {

/// What the user says of a run, beyond its files.
struct RunOptions {
    std::int64_t stage = 0;                ///< which of Run::stages to open; negative counts from the end
    std::optional<Platform> platform = {}; ///< in place of what the files show
    std::map<std::string, std::string> variables = {}; ///< as on the engine's own command line
    bool mayStartEngine = true;                        ///< to build atoms that the input does not list

    bool operator==(const RunOptions&) const = default;
};

/// An engine's own description of a simulation, and what the user adds to it.
struct RunSource {
    std::filesystem::path path;
    std::filesystem::path snapshot; ///< positions in place of the run's own; may be empty
    ReadOptions options;
    RunOptions runOptions = {};

    bool operator==(const RunSource&) const = default;
};

/// One line of the user's input. The text is theirs, and so is never trusted.
struct InputLine {
    std::string file;
    std::size_t number = 0; ///< from 1; 0 where the input has no lines, as in a binary file
    std::string text;

    bool operator==(const InputLine&) const = default;
};

/// "in.peptide, line 14: kspace_style pppm 0.0001", fit to show.
std::string describe(const InputLine& line);

/// One of the runs with a mesh that an input starts.
struct Stage {
    InputLine line; ///< that starts it
    /// The first stage that gets its mesh from the same lines. An edit to those holds for all such stages.
    std::size_t firstOfLines = 0;
    /// The first stage with the same lines, atoms, box, settings and dynamics, which may be this one.
    std::size_t firstAlike = 0;
    /// The last command that has made its box, atoms or cutoff differ from the first stage's, such as
    /// `replicate`.
    std::optional<InputLine> changedBy = {};
    bool followsBarostat = false; ///< so its box is known only roughly
    /// A whole sentence, if its atoms, box or settings cannot be told. Such a stage cannot be opened.
    std::optional<std::string> whyUnknown = {};
    bool isRun = true; ///< false if it only stands for a part of the input that cannot be followed
    /// The first stage with the same box, atoms and cutoff, which may be this one.
    std::size_t firstOfSystem = 0;
};

/// A box that is stretched during a stage, while its mesh stays.
struct Deformation {
    InputLine line;
    std::optional<Cell> finalCell; ///< empty if it cannot be told
};

/// A file of positions that the input writes once its atoms have moved, and that is there to be read.
struct LaterFrame {
    std::filesystem::path path;
    bool isTrajectory = false; ///< so its last frame is meant
};

/// Where a log says that the time went, as shares of a whole step.
struct LoggedTimes {
    double pairs = 0;
    double mesh = 0;                       ///< without rebuilding the influence function
    std::optional<double> transforms = {}; ///< the part of `mesh` that does not spread or gather charges
};

/// How a simulation computes its Coulomb forces, with all that its engine would choose by itself filled in.
/// Everything is in the units of its trajectory.
struct Run {
    Engine engine{};
    Method method;
    double alpha = 0;
    double prefactor = 1;          ///< the units' own, over any dielectric constant
    std::optional<double> epsilon; ///< ε′; metallic without one
    std::optional<double> slab;    ///< the factor of the method's Slab

    std::string accuracy;                ///< what the user asked for, in the engine's terms: "pppm 1e-4"
    std::optional<double> reportedError; ///< the rms force error that the engine believes in
    double errorFloor = 0; ///< roughly what the engine's own arithmetic adds, in quadrature, to any error

    std::vector<InputLine> meshLines;    ///< those that new settings replace
    std::vector<std::string> unmodelled; ///< whole sentences on what else changes the Coulomb forces
    std::vector<std::string> warnings;
    std::any details; ///< what the engine's own writer needs to fit new lines into this input
    CutoffShift potential = CutoffShift::truncated;
    bool meshServesDispersion = false; ///< as in LJ-PME, whose error is not measured

    /// In their order; empty for an input that describes a single run. All else here is about one of them.
    std::vector<Stage> stages = {};
    std::size_t stage = 0;
    Dynamics dynamics = {};
    std::optional<Deformation> deformation = {};
    std::optional<LaterFrame> laterFrame = {};

    std::optional<Platform> platform = {}; ///< empty if neither the files nor the user tell
    std::optional<int> ranks = {};
    std::optional<LoggedTimes> times = {};
    int stepsPerMeshForce = 1; ///< above 1 with several time steps

    /// It is a plain Ewald sum. `method` and `alpha` then give only the cutoff, the slab and the sum's own α.
    bool isPlainEwald = false;
    std::optional<double> plainEwaldError = {}; ///< its rms force error over the charged atoms, if known

    /// By how much the energy that the run's release of the engine prints for a charged slab is too high.
    std::optional<double> slabEnergyOffset = {};
};

struct OpenedRun {
    Run run;
    /// The particles as the engine sees them, with its charges, exclusions and units. Its files() hold the
    /// run's own too.
    std::unique_ptr<Trajectory> trajectory;
};

/// Throws an InputError if the run's input rules out a method that its engine has, or if the cutoff would
/// change its Lennard-Jones forces.
void requireFitting(const Run& run, const Method& method, const Cell& cell);

/// The engine whose run this file describes, if it is one. Never throws for a file that is none.
std::optional<Engine> engineOfRun(const std::filesystem::path& path);

/// A line for each engine whose runs are read: "LAMMPS: an input script or log".
std::vector<std::string> filesOfRuns();
/// The same as whole sentences.
std::string askForRun();

/// For a file that is no run: whole sentences that start with its name. Throws an InputError if it cannot be
/// read.
std::string whyNoRun(const std::filesystem::path& path);

/// Reads the run, and never executes any of it. A fault is an InputError with its file, line and cause.
/// Where it lacks positions or charges that the user can give, that is a MissingInput.
OpenedRun openRun(const RunSource& source, const Job& job = {});

} // namespace p3m
