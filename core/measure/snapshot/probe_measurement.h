#pragma once

#include "core/forces/wave_sum.h"
#include "core/measure/snapshot/ladder.h"
#include "core/measure/snapshot/memo.h"
#include "core/measure/snapshot/surroundings.h"
#include "core/mesh/method.h"

#include <map>
#include <optional>
#include <span>
#include <tuple>
#include <vector>

namespace p3m::snapshot {

/// The mesh error as measured on the probes: the real mesh's forces less the exact reciprocal ones. Those
/// depend on α alone, so they are computed when first needed and then serve every method.
class ProbeMeasurement {
public:
    /// The surroundings must outlive it.
    ProbeMeasurement(const Surroundings& surroundings, const Ladder& alphas);

    /// The logarithm of the measured error over the full estimate, at these nodes of α.
    std::map<int, double> logFactors(const Method& method, std::span<const int> nodes, const Job& job) const;

    std::size_t bytes() const;

private:
    /// `waves` is made on first need and then serves all lower nodes, so ask from the highest node down.
    std::vector<Vec3> exactReciprocalForces(int node, std::optional<WaveSum>& waves, const Job& job) const;
    std::vector<Vec3> realSpaceForces(int node, const Job& job) const;

    using Key = std::tuple<MeshSize, int, Scheme, bool, Influence, MeshOrigin, int>;
    static constexpr std::size_t rememberedAlphas = 48;

    const Surroundings& surroundings_;
    const Probes& probes_;
    Ladder alphas_;
    int splitNode_; ///< up to it, the exact forces are summed over waves
    Memo<std::tuple<>, std::vector<Vec3>> ewaldForces_{1};
    Memo<int, std::vector<Vec3>> reciprocalForces_{rememberedAlphas};
    Memo<Key, double> logFactors_{4096};
};

} // namespace p3m::snapshot
