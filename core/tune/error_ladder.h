#pragma once

#include "core/estimate/full.h"
#include "core/tune/search_space.h"

#include <functional>
#include <map>

namespace p3m {

/// The mesh error of one mesh and order at steps of α, to a per cent or so. Step 0 is the highest α, and
/// others are negative. It refers to the LadderStore that made it.
class ErrorLadder {
public:
    double alphaAt(double step) const;
    double stepOf(double alpha) const;
    /// Between two whole steps, the error is taken as a power of α.
    double errorAt(double step) const;
    /// The highest whole step below 0 at which a condition holds, if it holds at all that are lower.
    static int lastStepWhere(const std::function<bool(int step)>& holds, int start);

private:
    friend class LadderStore;
    ErrorLadder(double topAlpha, std::function<double(int step)> rung)
        : topAlpha_(topAlpha), rung_(std::move(rung)) {}

    double topAlpha_;
    std::function<double(int step)> rung_;
};

/// Evaluates rungs as they are asked for, and remembers them. All large meshes of one order share theirs,
/// since their error depends on hα and a known power of h alone. For one thread.
class LadderStore {
public:
    LadderStore(const SearchSpace& space, Job job) : space_(space), job_(std::move(job)) {}
    ErrorLadder ladderOf(const MeshSize& mesh, int order);

private:
    /// At spacing 1: Hockney and Eastwood's Q, and the error from a self-force that is kept.
    struct SharedRung {
        double pairError = 0;
        double selfForce = 0;
    };

    bool sharesRungs(const MeshSize& mesh) const;
    const SharedRung& sharedRung(int order, double reach);

    SearchSpace space_;
    Job job_;
    std::map<std::pair<int, double>, SharedRung> shared_;  ///< by order and hα
    std::map<std::tuple<int, MeshSize, int>, double> own_; ///< by order, mesh and step
};

} // namespace p3m
