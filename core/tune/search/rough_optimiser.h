#pragma once

#include "core/tune/search/error_parts.h"
#include "core/tune/search/mesh_error_table.h"

namespace p3m {

/// Finds roughly the cutoff and α that suit a mesh and order, from a few entries of its MeshErrorTable.
class RoughOptimiser {
public:
    RoughOptimiser(const SearchSpace& space, const Job& job)
        : space_(space), cutoffs_(space), tables_(space, job) {}

    /// The shortest cutoff allowed that meets the target. Only `cutoff` and `alpha` are set.
    std::optional<ErrorParts> shortestCutoff(const MeshSize& mesh, int order, double target,
                                             const ErrorFactors& factors);
    /// The least error at this cutoff.
    ErrorParts leastError(const MeshSize& mesh, int order, double cutoff, const ErrorFactors& factors);

private:
    /// The last step of the table where the condition holds, looked for near the last one of this order.
    int lastStepWhere(int order, const std::function<bool(int step)>& holds);

    SearchSpace space_;
    CutoffRange cutoffs_;
    MeshErrorTables tables_;
    std::map<int, int> latestSteps_; ///< by order
};

} // namespace p3m
