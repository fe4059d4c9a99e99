#pragma once

#include "core/engines/acceptance.h"
#include "core/engines/run.h"
#include "core/estimate/curve.h"
#include "core/io/trajectory.h"
#include "core/measure/reference.h"
#include "core/system/generators.h"
#include "core/system/quantity.h"

#include <optional>

namespace p3m {

/// The files that give the particles: a snapshot, an engine's run, or both.
struct SnapshotSource {
    std::filesystem::path path; ///< with a run, positions in place of its own, or empty
    ReadOptions options;
    std::int64_t frame = 0;         ///< negative counts from the end
    std::filesystem::path run = {}; ///< see openRun(); empty for a snapshot alone
    RunOptions runOptions = {};
    std::shared_ptr<const Configuration> particles =
        {}; ///< a caller's own, in place of any file. They are not saved.

    /// The file to name it by.
    const std::filesystem::path& mainFile() const { return run.empty() ? path : run; }
    bool operator==(const SnapshotSource&) const = default;
};

/// Which charges, where, and in what units: all that the exact forces depend on.
struct SystemSettings {
    /// With a snapshot, the charge set, the sums and the generator are not used.
    std::optional<SnapshotSource> snapshot;
    ChargeSet charges = paperCharges();
    /// Replaces the charge set. Such a system can be estimated, but not measured.
    std::optional<ChargeSums> sums;
    /// See arrangementOf().
    std::optional<Arrangement> arrangement;
    GeneratorSettings generator;
    /// Replaces a snapshot's own cell. A generated system has a cube of 10 without it.
    std::optional<CellShape> box;
    std::optional<UnitSystem> units; ///< by default what the format implies
    std::optional<double> prefactor; ///< by default that of the run, or of the units
    std::optional<double> epsilon;   ///< metallic by default
    Sampling sampling;
    bool shuffle = false; ///< the charges are permuted over the same positions
    /// xy makes it a slab. The run of a slab is one anyway: ask SystemSummary::isSlab().
    Periodicity periodicity = Periodicity::xyz;

    bool operator==(const SystemSettings&) const = default;
};

/// The chosen arrangement; else the paper's for its first charge set, and random for any other.
Arrangement arrangementOf(const SystemSettings& system);

/// Its charges are placed, and not at random: the estimates for random charges may be far off.
bool hasStructure(const SystemSettings& system);

/// The method as the user gave it. What is not given starts from a value that suits the cell.
struct GivenMethod {
    std::optional<MeshSize> mesh;
    std::optional<int> order;
    std::optional<double> cutoff;
    std::optional<Scheme> scheme; ///< by default ik, or the engine's own
    bool interlaced = false;
    Influence influence = Influence::standard; ///< an engine replaces it with its own
    std::optional<Engine> engine;
    /// These two are those of Slab, and count only if the system is one. By default the gap suits its width.
    std::optional<double> slabFactor = {};
    std::optional<double> elcWaveNumber = {};

    /// Sets everything but the engine from a complete method.
    void adopt(const Method& method);
    bool operator==(const GivenMethod&) const = default;
};

/// The settings that tuning must keep.
struct Locks {
    bool mesh = false;
    bool order = false;
    bool cutoff = false;
    bool alpha = false;
    bool slab = false;   ///< the slab factor and the ELC wave number
    bool scheme = false; ///< with its interlacing. Only a check would change it.
    bool operator==(const Locks&) const = default;
};

/// The frames from `first` to `last`, both included. Negative ones count from the end.
struct FrameRange {
    std::int64_t first = 0;
    std::int64_t last = -1;
    std::int64_t step = 1;
    bool operator==(const FrameRange&) const = default;
};

/// Reads "A:B:STEP" or "A:B". An empty field keeps its default.
FrameRange parseFrameRange(std::string_view text);
std::string formatFrameRange(const FrameRange& range);
/// Text that parseAlphaRange() reads back as the same range.
std::string formatAlphaRange(const AlphaRange& range);

/// A named curve to compare with. It is kept as settings, so it is always computed afresh.
struct Pin {
    std::string name;
    SystemSettings system;
    GivenMethod method;
    std::optional<double> alpha = {}; ///< marked on its curve, as for the settings of a run
    bool operator==(const Pin&) const = default;
};

inline constexpr std::size_t mostPins = 14;

/// Everything that a user sets. The window, the command line, a saved file, an undo step and a lesson
/// all use this one value.
struct Scenario {
    SystemSettings system;
    GivenMethod method;
    std::optional<double> alpha;          ///< the α in use; the estimated optimum without one
    std::optional<AlphaRange> alphaRange; ///< where curves are computed; around the optimum without one
    bool relative = false;                ///< the errors shown and the target are relative
    std::optional<double> target;
    Locks locks;
    int seeds = 1;                         ///< generated systems that a measurement averages
    std::optional<FrameRange> frames;      ///< a snapshot's frames to measure, in place of its one frame
    std::optional<double> ewaldWaveCutoff; ///< adds the plain Ewald sum's error at this k cutoff
    std::vector<Pin> pins;

    /// Tuning may move a cutoff that it would keep for the force field's sake: see keptCutoffOf().
    bool freeCutoff = false;
    /// What the best α and the target are about. The target is in its unitOf(). Only the force can be
    /// relative.
    Quantity quantity = Quantity::force;
    std::optional<double> temperature = {}; ///< in kelvin, at which a run is graded in place of its own
    bool operator==(const Scenario&) const = default;
};

/// Throws an InputError for a value that is impossible whatever the snapshot holds. Reads no file.
void requireValid(const Scenario& scenario);

/// Throws an InputError for more than mostPins.
void requireRoomForPins(std::size_t count);

} // namespace p3m
