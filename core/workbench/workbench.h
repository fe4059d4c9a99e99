#pragma once

#include "core/engines/run.h"
#include "core/structure/inhomogeneity.h"
#include "core/snapshot/snapshot_estimate.h"
#include "core/workbench/file_identity.h"
#include "core/workbench/force_scale.h"
#include "core/scenario/scenario.h"

#include <memory>

namespace p3m {

/// What was understood of a snapshot file. A cell or the charges may still be missing.
struct Inspection {
    std::string format;
    std::optional<std::size_t> frames; ///< unknown until the file is indexed: see Workbench::frameCount()
    std::size_t particles = 0;
    std::optional<Cell> cell; ///< the file's own, or the box that replaces it
    std::optional<ChargeSums> charges;
    std::vector<std::string> typeNames;
    Vec3 firstPosition;
    UnitSystem units = UnitSystem::reduced;
    double prefactor = 1;
    std::vector<std::string> warnings;
    FileIdentities files;                ///< all that were read, as they were then
    std::shared_ptr<const Run> run = {}; ///< null for a snapshot alone
    /// No file states the units, and the user gave neither them nor a prefactor. It is not among the
    /// warnings.
    bool unitsAreGuessed = false;
    double filledHeight = 0; ///< from the lowest charge to the highest, along c
    /// It is taken as periodic, but the file says that z is not, or leaves a vacuum gap along c.
    bool suggestsSlab = false;
};

/// A complete system, generated or read.
struct SystemSummary {
    Ensemble ensemble;
    std::int64_t particles = 0; ///< neutral ones too
    UnitSystem units = UnitSystem::reduced;
    std::optional<Inspection> snapshot;
    std::vector<std::string> warnings; ///< the snapshot's included

    /// Null unless the system is that of a run.
    std::shared_ptr<const Run> run() const { return snapshot ? snapshot->run : nullptr; }
    bool isSlab() const { return ensemble.height.has_value(); }
};

/// Turns settings into systems. Each answer follows from the settings and from the files as they are at the
/// time: a file that has changed is read again. Recent answers are remembered, so that moving a slider
/// repeats no work. Any thread may call it, and threads that ask for the same thing share the work. Bad
/// settings throw an InputError, and a snapshot without a cell or charges a MissingInput.
class Workbench {
public:
    Workbench();
    ~Workbench();
    Workbench(const Workbench&) = delete;
    Workbench& operator=(const Workbench&) = delete;

    /// For a snapshot only. Succeeds without a cell or charges.
    Inspection inspect(const SystemSettings& system, const Job& job = {});
    /// Indexes the snapshot. A generated system has one frame.
    std::size_t frameCount(const SystemSettings& system, const Job& job = {});
    /// Places no particle of a generated system, so it is instant at any size.
    /// Only a slab that hasStructure() is placed, for its height.
    SystemSummary summary(const SystemSettings& system, const Job& job = {});
    std::shared_ptr<const Configuration> configuration(const SystemSettings& system, const Job& job = {});
    /// It is computeFastReference()'s, unless the system asks for the plain sum: see measureSystem().
    /// Other units, or another prefactor, only rescale it.
    std::shared_ptr<const Reference> reference(const SystemSettings& system, const Job& job = {});
    /// For a slab it is that of the padded cell. Each holds tens of megabytes, so only two are remembered.
    SnapshotEstimate snapshotEstimate(const SystemSettings& system, const std::optional<Slab>& slab,
                                      const Job& job = {});
    /// The rms of layerForceErrors() for the charges as they lie, on a sample if there are many.
    double layerError(const SystemSettings& system, const Slab& slab, const Job& job = {});
    /// That of reference(), and remembered for much longer.
    ForceScale forceScale(const SystemSettings& system, const Job& job = {});
    /// Pairs are counted within half the distance between typical neighbours.
    Inhomogeneity inhomogeneity(const SystemSettings& system, const Job& job = {});
    /// The snapshot looksMolecular(), but no file says which pairs an engine excludes.
    bool lacksBonds(const SystemSettings& system, const Job& job = {});

private:
    struct Memory;
    std::unique_ptr<Memory> memory_;
};

} // namespace p3m
