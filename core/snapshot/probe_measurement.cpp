#include "core/snapshot/probe_measurement.h"

#include "core/estimate/full.h"
#include "core/forces/mesh_sum.h"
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

} // namespace

ProbeMeasurement::ProbeMeasurement(const Surroundings& surroundings, const LogGrid& alphas)
    : surroundings_(surroundings),
      // A large system gets fewer probes, since the exact force on each is costly.
      probes_(surroundings.sampleOfSize(surroundings.charged().size() > 20'000 ? 512 : 1024).probes),
      alphas_(alphas), quickWaves_(surroundings.charged(), probes_.particles, alphas, Summation::onMesh),
      plainWaves_(surroundings.charged(), probes_.particles, alphas, Summation::plain) {}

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
    ProbeWaves::Scratch quickScratch;
    ProbeWaves::Scratch plainScratch;
    std::ranges::sort(missing, std::greater());
    for (const int node : missing) {
        int measurable = node;
        double randomError = random.at(alphas_.at(node), job);
        while (randomError < smallestMeasurable)
            randomError = random.at(alphas_.at(++measurable), job);
        // The margin allows for a crystal, whose error can lie a hundred times below that of random charges.
        const bool quick =
            1e4 * surroundings_.ensemble().forceErrorOf(quickWaves_.pairErrorAt(measurable)) < randomError;
        runs.push_back({node, alphas_.at(measurable), randomError,
                        quick ? quickWaves_.forcesAt(measurable, quickScratch, job)
                              : plainWaves_.forcesAt(measurable, plainScratch, job)});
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
    return quickWaves_.bytes() + plainWaves_.bytes() + logFactors_.bytes();
}

} // namespace p3m::snapshot
