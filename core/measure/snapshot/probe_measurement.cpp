#include "core/measure/snapshot/probe_measurement.h"

#include "core/estimate/full.h"
#include "core/forces/mesh_sum.h"
#include "core/forces/real_space_sum.h"
#include "core/support/parallel.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace p3m::snapshot {
namespace {

/// One run of the mesh, for the factor at a node.
struct MeshRun {
    int node;
    double alpha;
    double randomError;
    std::vector<Vec3> exactForces;
    double logFactor = 0;
};

/// The node at which waves and pairs cost least together. From node to node the work of the waves doubles and
/// that of the pairs halves, so all later nodes take as many pairs again.
int cheapestSplitNode(const Configuration& charged, const Probes& probes, const Ladder& alphas) {
    const Cell reduced = charged.cell.reduced();
    const auto costAt = [&](int node) {
        const double alpha = alphas.at(node);
        return static_cast<double>(charged.size()) * waveSumCost(reduced, alpha, false) +
               2 * static_cast<double>(probes.size()) *
                   (waveSumCost(reduced, alpha, true) + pairSumCost(charged, convergedArgument / alpha));
    };
    int node = alphas.nodeBelow(1 / reduced.longestEdge());
    while (costAt(node + 1) < costAt(node))
        ++node;
    return node;
}

} // namespace

ProbeMeasurement::ProbeMeasurement(const Surroundings& surroundings, const Ladder& alphas)
    : surroundings_(surroundings),
      // The exact forces of a large system are costly.
      probes_(surroundings.sampleOfSize(surroundings.charged().size() > 20'000 ? 512 : 1024).probes),
      alphas_(alphas), splitNode_(cheapestSplitNode(surroundings.charged(), probes_, alphas)) {}

std::vector<Vec3> ProbeMeasurement::realSpaceForces(int node, const Job& job) const {
    const double alpha = alphas_.at(node);
    return realSpaceSum(surroundings_.charged(), probes_.particles, convergedArgument / alpha, alpha, job)
        .forces;
}

std::vector<Vec3> ProbeMeasurement::exactReciprocalForces(int node, std::optional<WaveSum>& waves, const Job& job) const {
    return reciprocalForces_.get(node, [&] {
        if (node <= splitNode_) {
            if (!waves)
                waves.emplace(surroundings_.charged(), alphas_.at(node), job);
            return waves->at(alphas_.at(node), probes_.particles, job).forces;
        }
        std::vector<Vec3> forces = ewaldForces_.get({}, [&] {
            std::vector<Vec3> whole = exactReciprocalForces(splitNode_, waves, job);
            std::ranges::transform(whole, realSpaceForces(splitNode_, job), whole.begin(), std::plus());
            return whole;
        });
        std::ranges::transform(forces, realSpaceForces(node, job), forces.begin(), std::minus());
        return forces;
    });
}

std::map<int, double> ProbeMeasurement::logFactors(const Method& method, std::span<const int> nodes,
                                                   const Job& job) const {
    const auto keyOf = [&](int node) {
        return Key{method.mesh,      method.order,      method.scheme, method.interlaced,
                   method.influence, method.meshOrigin, node};
    };
    std::map<int, double> factors;
    std::vector<int> missing;
    for (const int node : nodes) {
        if (const std::optional<double> known = logFactors_.find(keyOf(node)))
            factors[node] = *known;
        else
            missing.push_back(node);
    }
    if (missing.empty())
        return factors;

    // An error that rounding would hide takes the factor of the first larger α at which it shows.
    const double smallestMeasurable = 1e-11 * surroundings_.ensemble().neighbourForce();
    const FullEstimate random(surroundings_.ensemble(), method, Precision::rough);
    std::vector<MeshRun> runs;
    std::optional<WaveSum> waves;
    std::ranges::sort(missing, std::greater());
    for (const int node : missing) {
        int measurable = node;
        double randomError = random.at(alphas_.at(node), job);
        while (randomError < smallestMeasurable)
            randomError = random.at(alphas_.at(++measurable), job);
        runs.push_back({node, alphas_.at(measurable), randomError, exactReciprocalForces(measurable, waves, job)});
    }

    const MeshSum mesh(surroundings_.charged(), probes_.particles, method, job);
    const bool sideBySide = MeshSum::workingBytes(method) * threadCount() < 5e7;
    parallelFor(runs.size(), sideBySide ? 1 : runs.size(), [&](std::size_t begin, std::size_t end) {
        for (MeshRun& run : std::span(runs).subspan(begin, end - begin)) {
            std::vector<Vec3> errors = mesh.at(run.alpha, job).forces;
            for (std::size_t probe = 0; probe < errors.size(); ++probe)
                errors[probe] -= run.exactForces[probe];
            run.logFactor = logFactorOf(std::sqrt(probes_.meanSquare(std::move(errors))), run.randomError);
            logFactors_.store(keyOf(run.node), run.logFactor);
        }
    });
    for (const MeshRun& run : runs)
        factors[run.node] = run.logFactor;
    return factors;
}

std::size_t ProbeMeasurement::bytes() const {
    return (rememberedAlphas + 1) * probes_.size() * sizeof(Vec3) + logFactors_.bytes();
}

} // namespace p3m::snapshot
