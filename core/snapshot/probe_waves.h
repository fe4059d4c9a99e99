#pragma once

#include "core/forces/ewald.h"
#include "core/forces/fine_mesh.h"
#include "core/forces/wave_sum.h"
#include "core/snapshot/log_grid.h"
#include "core/snapshot/memo.h"

#include <optional>
#include <tuple>

namespace p3m::snapshot {

/// The converged reciprocal forces on some probes, at the nodes of α. Up to a split they are summed over
/// waves, and beyond it they are the whole force less the pairs. Each is remembered, for every method.
class ProbeWaves {
public:
    /// The charges and the probes must outlive it. The summation stays plain where no mesh fits.
    ProbeWaves(const Configuration& charged, std::span<const std::size_t> probes, const LogGrid& alphas,
               Summation summation);

    /// What several nodes can share. It serves all lower nodes, so ask from the highest down.
    struct Scratch {
        std::optional<WaveSum> plain;
        std::optional<FineMeshSum> onMesh;
    };
    std::vector<Vec3> forcesAt(int node, Scratch& scratch, const Job& job) const;
    /// The pair error Q of those forces, beyond rounding.
    double pairErrorAt(int node) const;

    std::size_t bytes() const { return (rememberedNodes + 1) * probes_.size() * sizeof(Vec3); }

private:
    static constexpr std::size_t rememberedNodes = 48;

    double costOfSplitAt(int node, Summation summation) const;
    std::vector<Vec3> summedWaves(int node, Scratch& scratch, const Job& job) const;
    std::vector<Vec3> realSpaceForces(int node, const Job& job) const;

    const Configuration& charged_;
    std::span<const std::size_t> probes_;
    LogGrid alphas_;
    int splitNode_;
    std::optional<FineMesh> mesh_;
    Memo<std::tuple<>, std::vector<Vec3>> wholeForces_{1};
    Memo<int, std::vector<Vec3>> forces_{rememberedNodes};
};

} // namespace p3m::snapshot
