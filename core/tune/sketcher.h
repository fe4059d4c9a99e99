#pragma once

#include "core/estimate/full.h"
#include "core/tune/balance.h"

#include <map>

namespace p3m {

/// Tells about which cutoff and α a mesh and order need, from very few evaluations of the mesh error.
/// It evaluates on a ladder of α, and all large meshes of one order share a ladder, since their error
/// depends on hα and a known power of h alone.
class Sketcher {
public:
    explicit Sketcher(const SearchSpace& space) : space_(space), cutoffs_(space) {}

    /// The shortest cutoff allowed that meets the target, to about 1%. Only `cutoff` and `alpha` are set.
    std::optional<Balance> sketch(const MeshSize& mesh, int order, double target,
                                  const Calibration& calibration, const Job& job);

private:
    struct Rung {
        double pairs = 0;
        double selfForce = 0;
    };
    struct Ladder {
        FullEstimate estimate;
        double topAlpha = 0;
        std::map<int, Rung> rungs = {};
    };
    /// A ladder as one mesh sees it.
    struct ScaledLadder {
        Ladder& ladder;
        double topAlpha = 0;
        Rung scale{1, 1};
        bool hasSelfForce = false; ///< which must be scaled apart

        double alphaAt(int step) const;
        double errorAt(int step, const Job& job) const;
        int lastStepWithin(double budget, int start, const Job& job) const;
    };

    ScaledLadder ladderFor(const MeshSize& mesh, int order);

    SearchSpace space_;
    CutoffRange cutoffs_;
    std::map<std::pair<int, MeshSize>, Ladder> ladders_;
    std::map<int, int> latestSteps_; ///< by order: the next mesh will end near there
};

} // namespace p3m
