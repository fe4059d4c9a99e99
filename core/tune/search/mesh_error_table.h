#pragma once

#include "core/estimate/full.h"
#include "core/estimate/slab_profile.h"
#include "core/tune/search_space.h"

#include <functional>
#include <map>

namespace p3m {

/// The estimated mesh error of one mesh and order, tabulated at equal steps of ln α and good to a per cent or
/// so. Step 0 is the highest α, and others are negative. It must not outlive the MeshErrorTables that made
/// it.
class MeshErrorTable {
public:
    double alphaAt(double step) const;
    double stepOf(double alpha) const;
    /// Between two whole steps, the error is taken as a power of α.
    double errorAt(double step) const;
    /// The highest whole step below 0 at which a condition holds, if it holds at all that are lower.
    static int lastStepWhere(const std::function<bool(int step)>& holds, int start);

private:
    friend class MeshErrorTables;
    MeshErrorTable(double topAlpha, std::function<double(int step)> entry)
        : topAlpha_(topAlpha), entry_(std::move(entry)) {}

    double topAlpha_;
    std::function<double(int step)> entry_;
};

/// Evaluates entries as they are asked for, and remembers them. All large meshes of one order share theirs,
/// since their error depends on hα and a known power of h alone. For one thread.
class MeshErrorTables {
public:
    MeshErrorTables(const SearchSpace& space, Job job);
    MeshErrorTable tableOf(const MeshSize& mesh, int order);

private:
    /// At spacing 1: Hockney and Eastwood's Q, and the error from a self-force that is kept.
    struct SharedEntry {
        double pairError = 0;
        double selfForce = 0;
    };

    bool sharesEntries(const MeshSize& mesh) const;
    const SharedEntry& sharedEntry(int order, double spacingTimesAlpha);

    MeshErrorTable periodicTableOf(const MeshSize& mesh, int order);

    SearchSpace space_; ///< for a slab, the same charges all over its padded cell
    std::optional<SlabProfile> profile_;
    Job job_;
    std::map<std::pair<int, double>, SharedEntry> shared_; ///< by order and hα
    std::map<std::tuple<int, MeshSize, int>, double> own_; ///< by order, mesh and step
};

} // namespace p3m
