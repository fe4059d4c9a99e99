#pragma once

#include "core/scenario/scenario.h"
#include "core/snapshot/snapshot_estimate.h"
#include "core/structure/inhomogeneity.h"
#include "core/workbench/force_scale.h"
#include "core/workbench/inspection.h"

#include <memory>

namespace p3m {

enum class ReferenceSum { fast, plain };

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
    /// It is computeFastReference()'s, unless the plain sum is asked for.
    /// Other units, or another prefactor, only rescale it.
    std::shared_ptr<const Reference> reference(const SystemSettings& system, const Job& job = {},
                                               ReferenceSum sum = ReferenceSum::fast);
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
