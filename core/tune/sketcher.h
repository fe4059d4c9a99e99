#pragma once

#include "core/tune/balance.h"
#include "core/tune/error_ladder.h"

namespace p3m {

/// Tells about which cutoff and α suit a mesh and order, from very few evaluations of the mesh error.
class Sketcher {
public:
    Sketcher(const SearchSpace& space, const Job& job)
        : space_(space), cutoffs_(space), ladders_(space, job) {}

    /// The shortest cutoff allowed that meets the target. Only `cutoff` and `alpha` are set.
    std::optional<Balance> shortestCutoff(const MeshSize& mesh, int order, double target,
                                          const Calibration& calibration);
    /// The least error at this cutoff.
    Balance leastError(const MeshSize& mesh, int order, double cutoff, const Calibration& calibration);

private:
    /// The last step on the ladder where the condition holds, looked for near the last one of this order.
    int lastStepWhere(int order, const std::function<bool(int step)>& holds);

    SearchSpace space_;
    CutoffRange cutoffs_;
    LadderStore ladders_;
    std::map<int, int> latestSteps_; ///< by order
};

} // namespace p3m
