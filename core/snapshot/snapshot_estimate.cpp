#include "core/snapshot/snapshot_estimate.h"

#include "core/estimate/full.h"
#include "core/estimate/real_space.h"
#include "core/snapshot/log_grid.h"
#include "core/snapshot/memo.h"
#include "core/snapshot/mesh_model.h"
#include "core/snapshot/probe_measurement.h"
#include "core/snapshot/real_space_tail.h"
#include "core/snapshot/route.h"
#include "core/support/input_error.h"
#include "core/support/number_text.h"
#include "core/support/parallel.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace p3m {
namespace {

/// What a curve needs at one node of α.
struct SnapshotNode {
    std::optional<SnapshotLimit> limit;
    SnapshotRoute route = SnapshotRoute::modelled;
    double logRealFactor = 0;
    double logMeshFactor = 0;
};

void requireValidWithoutSlab(const Method& method, const Cell& cell) {
    if (method.slab)
        throw InputError("The estimate for a snapshot takes a slab in its padded cell, with a method that is "
                         "periodic in all three directions.");
    requireValid(method, cell);
}

} // namespace

struct SnapshotEstimate::Prepared {
    Prepared(const Configuration& configuration, const Job& job)
        : surroundings(configuration, job), rules(surroundings, job) {}

    double logRealFactor(double cutoff, double alpha, const Job& job) const {
        return realFactors.get(
            {cutoff, alpha}, [&] { return snapshot::logRealSpaceFactor(surroundings, cutoff, alpha, job); });
    }

    double logModelFactor(const snapshot::ModelSetting& setting, const Job& job) const {
        return modelFactors.get(setting.key(),
                                [&] { return snapshot::logModelFactor(surroundings, setting, job); });
    }

    /// The node's route or limit, without its factors.
    SnapshotNode plan(const Method& method, int node) const {
        const double alpha = alphas.at(node);
        if (snapshot::tailEnd(method.cutoff, alpha) > surroundings.largestRadius())
            return {SnapshotLimit::longRealSpaceTail};
        const std::optional<SnapshotLimit> limit = rules.modelLimit(method, alpha);
        if (limit ? rules.measuringIsAffordable(method) : rules.measuringIsQuick(method))
            return {std::nullopt, SnapshotRoute::measured};
        return {limit};
    }

    void fillFactors(const Method& method, std::map<int, SnapshotNode>& nodes, const Job& job) const {
        std::vector<int> all;
        std::vector<int> measured;
        for (const auto& [index, node] : nodes) {
            all.push_back(index);
            if (node.route == SnapshotRoute::measured)
                measured.push_back(index);
        }
        for (const auto& [index, logFactor] : measurement.logFactors(method, measured, job))
            nodes.at(index).logMeshFactor = logFactor;
        parallelForEach(all.size(), [&](std::size_t member) {
            const double alpha = alphas.at(all[member]);
            SnapshotNode& node = nodes.at(all[member]);
            node.logRealFactor = logRealFactor(method.cutoff, alpha, job);
            if (node.route == SnapshotRoute::modelled)
                node.logMeshFactor = logModelFactor({surroundings.ensemble().cell, method, alpha}, job);
        });
    }

    snapshot::Surroundings surroundings;
    snapshot::RouteRules rules;
    // Nodes are multiples of the snapshot's own length, so that its units make no difference. Cutoffs lie
    // closer, as the real-space error follows the shells of neighbours.
    snapshot::LogGrid alphas{1 / surroundings.ensemble().neighbourDistance(), 3};
    snapshot::LogGrid spacings{surroundings.ensemble().neighbourDistance(), 3};
    snapshot::LogGrid cutoffs{surroundings.ensemble().neighbourDistance(), 32};
    snapshot::ProbeMeasurement measurement{surroundings, alphas};
    snapshot::Memo<std::pair<double, double>, double> realFactors{8192};
    snapshot::Memo<decltype(std::declval<snapshot::ModelSetting>().key()), double> modelFactors{8192};
};

SnapshotEstimate::SnapshotEstimate(const Configuration& configuration, double prefactor, const Job& job)
    : ensemble_{configuration.cell, sumsOf(configuration.charges), prefactor} {
    requirePositive(prefactor, "The Coulomb prefactor");
    prepared_ = std::make_shared<const Prepared>(configuration, job.silent());
}

SnapshotEstimate SnapshotEstimate::withPrefactor(double prefactor) const {
    requirePositive(prefactor, "The Coulomb prefactor");
    SnapshotEstimate scaled = *this;
    scaled.ensemble_.prefactor = prefactor;
    return scaled;
}

SnapshotPoint SnapshotEstimate::at(const Method& method, double alpha, const Job& job) const {
    return along(method, {&alpha, 1}, job).front();
}

std::vector<SnapshotPoint> SnapshotEstimate::along(const Method& method, std::span<const double> alphas,
                                                   const Job& job) const {
    requireValidWithoutSlab(method, ensemble_.cell);
    job.throwIfCancelled();
    const snapshot::LogGrid& grid = prepared_->alphas;
    std::vector<SnapshotPoint> points;
    std::vector<double> served;
    std::map<int, SnapshotNode> nodes;
    for (const double alpha : alphas) {
        requirePositive(alpha, "α");
        const int node = grid.nodeBelow(alpha);
        const SnapshotNode below = prepared_->plan(method, node);
        const SnapshotNode above = prepared_->plan(method, node + 1);
        points.push_back({alpha, std::nullopt, below.limit ? below.limit : above.limit});
        if (!points.back().limit) {
            nodes.insert({{node, below}, {node + 1, above}});
            served.push_back(alpha);
        }
    }
    if (served.empty())
        return points;

    prepared_->fillFactors(method, nodes, job.silent());
    const std::vector<double> randomMesh =
        FullEstimate(ensemble_, method, Precision::rough).along(served, job.silent());
    auto nextRandomMesh = randomMesh.begin();
    for (SnapshotPoint& point : points) {
        if (point.limit)
            continue;
        const auto factor = [&](double SnapshotNode::*logFactor) {
            return std::exp(
                grid.interpolate(point.alpha, [&](int node) { return nodes.at(node).*logFactor; }));
        };
        const double real =
            factor(&SnapshotNode::logRealFactor) * exactRealSpaceError(ensemble_, method.cutoff, point.alpha);
        const double reciprocal = factor(&SnapshotNode::logMeshFactor) * *nextRandomMesh++;
        // A point between two nodes counts as measured only if both of them are.
        const int below = grid.nodeBelow(point.alpha);
        const SnapshotRoute route = nodes.at(below).route == SnapshotRoute::measured
                                        ? nodes.at(below + 1).route
                                        : SnapshotRoute::modelled;
        point.errors = SnapshotErrors{real, reciprocal, std::hypot(real, reciprocal), route};
    }
    return points;
}

double SnapshotEstimate::realFactor(double cutoff, double alpha, const Job& job) const {
    requirePositive(cutoff, "The cutoff");
    requirePositive(alpha, "α");
    const Prepared& prepared = *prepared_;
    const double radius = prepared.surroundings.largestRadius();
    return std::exp(prepared.cutoffs.interpolate(cutoff, [&](int cutoffNode) {
        const double nodeCutoff = std::min(prepared.cutoffs.at(cutoffNode), 0.9 * radius);
        const double smallestAlpha = snapshot::alphaWithTailEnd(nodeCutoff, radius);
        return prepared.alphas.interpolate(alpha, [&](int alphaNode) {
            return prepared.logRealFactor(nodeCutoff, std::max(prepared.alphas.at(alphaNode), smallestAlpha),
                                          job);
        });
    }));
}

double SnapshotEstimate::meshFactor(const Method& method, double alpha, const Job& job) const {
    Method meshPart = method;
    meshPart.cutoff = ensemble_.cell.narrowestWidth();
    requireValidWithoutSlab(meshPart, ensemble_.cell);
    requirePositive(alpha, "α");
    const Prepared& prepared = *prepared_;
    const snapshot::ModelSetting setting(ensemble_.cell, method, alpha);
    return std::exp(prepared.spacings.interpolate(setting.largestSpacing(), [&](int spacingNode) {
        return prepared.alphas.interpolate(alpha, [&](int alphaNode) {
            const snapshot::ModelSetting node =
                setting.with(prepared.spacings.at(spacingNode), prepared.alphas.at(alphaNode));
            return prepared.logModelFactor(withinModelRange(node, prepared.surroundings), job);
        });
    }));
}

std::size_t SnapshotEstimate::bytes() const {
    return sizeof(Prepared) + prepared_->surroundings.bytes() + prepared_->measurement.bytes() +
           prepared_->realFactors.bytes() + prepared_->modelFactors.bytes();
}

} // namespace p3m
