#include "core/snapshot/probe_waves.h"

#include "core/forces/real_space_sum.h"

#include <algorithm>
#include <functional>
#include <limits>

namespace p3m::snapshot {

ProbeWaves::ProbeWaves(const Configuration& charged, std::span<const std::size_t> probes,
                       const LogGrid& alphas, Summation summation)
    : charged_(charged), probes_(probes), alphas_(alphas),
      splitNode_(alphas.nodeBelow(2 / charged.cell.reduced().longestEdge())) {
    const auto climb = [&](Summation by) {
        int node = splitNode_;
        while (costOfSplitAt(node + 1, by) < costOfSplitAt(node, by))
            ++node;
        return node;
    };
    const int plainNode = climb(Summation::plain);
    const int meshNode = summation == Summation::onMesh ? climb(summation) : plainNode;
    const bool onMesh = costOfSplitAt(meshNode, summation) < costOfSplitAt(plainNode, Summation::plain);
    splitNode_ = onMesh ? meshNode : plainNode;
    if (onMesh)
        mesh_ = fineMeshFor(charged, meshSumCoarseness / alphas.at(splitNode_));
}

/// The cost of a curve whose exact forces are split into pairs and waves at this node of α. The pairs halve
/// from node to node, so all higher nodes together take as many again. About four nodes lie below, and need
/// waves.
double ProbeWaves::costOfSplitAt(int node, Summation summation) const {
    const double alpha = alphas_.at(node);
    const auto probes = static_cast<double>(probes_.size());
    if (summation == Summation::plain) {
        const Cell reduced = charged_.cell.reduced();
        return static_cast<double>(charged_.size()) * waveSumCost(reduced, alpha, false) +
               2 * probes *
                   (waveSumCost(reduced, alpha, true) + pairSumCost(charged_, convergedArgument / alpha));
    }
    const std::optional<FineMesh> mesh = fineMeshFor(charged_, meshSumCoarseness / alpha);
    return mesh ? mesh->cost(charged_.size(), probes_.size(), 4) +
                      2 * probes * pairSumCost(charged_, meshSumArgument / alpha)
                : std::numeric_limits<double>::infinity();
}

double ProbeWaves::pairErrorAt(int node) const {
    return mesh_ ? fineMeshPairError(meshSumCoarseness / alphas_.at(splitNode_), mesh_->order,
                                     alphas_.at(std::min(node, splitNode_)))
                 : 0;
}

std::vector<Vec3> ProbeWaves::summedWaves(int node, Scratch& scratch, const Job& job) const {
    const double alpha = alphas_.at(node);
    if (mesh_) {
        if (!scratch.onMesh)
            scratch.onMesh.emplace(charged_, probes_, *mesh_, job);
        return scratch.onMesh->at(alpha, job).forces;
    }
    if (!scratch.plain)
        scratch.plain.emplace(charged_, alpha, job);
    return scratch.plain->at(alpha, probes_, job).forces;
}

std::vector<Vec3> ProbeWaves::realSpaceForces(int node, const Job& job) const {
    const double alpha = alphas_.at(node);
    return realSpaceSum(charged_, probes_, (mesh_ ? meshSumArgument : convergedArgument) / alpha, alpha, job)
        .forces;
}

std::vector<Vec3> ProbeWaves::forcesAt(int node, Scratch& scratch, const Job& job) const {
    return forces_.get(node, [&] {
        if (node <= splitNode_)
            return summedWaves(node, scratch, job);
        std::vector<Vec3> forces = wholeForces_.get({}, [&] {
            std::vector<Vec3> whole = forcesAt(splitNode_, scratch, job);
            std::ranges::transform(whole, realSpaceForces(splitNode_, job), whole.begin(), std::plus());
            return whole;
        });
        std::ranges::transform(forces, realSpaceForces(node, job), forces.begin(), std::minus());
        return forces;
    });
}

} // namespace p3m::snapshot
