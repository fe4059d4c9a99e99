#include "core/tune/cost.h"

#include "core/engines/run.h"
#include "core/mesh/mesh_rules.h"
#include "core/mesh/slab_geometry.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace p3m {

Cost costOf(const Work& work, const Work& weights) {
    return {.pairs = work.pairs * weights.pairs,
            .assignment =
                work.charges * weights.charges + work.selfForces * weights.selfForces +
                work.fieldStencil * weights.fieldStencil + work.gradientStencil * weights.gradientStencil +
                work.unusualCharges * weights.unusualCharges + work.unusualStencil * weights.unusualStencil,
            .transforms = work.butterflies * weights.butterflies + work.haloPoints * weights.haloPoints +
                          work.solvedPoints * weights.solvedPoints,
            .rebuild = work.fieldRebuild * weights.fieldRebuild +
                       work.gradientRebuild * weights.gradientRebuild +
                       work.interlacedRebuild * weights.interlacedRebuild};
}

CostModel::CostModel(const Ensemble& ensemble)
    : charges_(static_cast<double>(ensemble.charges.charged)), volume_(ensemble.cell.volume()),
      baseArea_(baseArea(ensemble.cell)), filledHeight_(ensemble.height) {}

CostModel::CostModel(const Configuration& charged, const Job& job)
    : charges_(static_cast<double>(charged.size())), volume_(charged.cell.volume()),
      countedRadius_(0.5 * charged.cell.narrowestWidth()), distances_(measurePairDistribution(charged, job)) {
}

CostModel CostModel::ofCharges(Configuration charged, bool isSlab, const Job& job) {
    if (isSlab) {
        const Cell& cell = charged.cell;
        charged.cell = withHeight(cell, filledHeight(charged) + std::min(cell.width(0), cell.width(1)));
    }
    return CostModel(charged, job);
}

CostModel CostModel::forEngine(Engine engine) const {
    CostModel model = *this;
    model.weights_ = recordOf(engine).weights;
    return model;
}

CostModel CostModel::forRun(const Run& run) const {
    CostModel model = forEngine(run.engine);
    model.boxChanges_ = run.dynamics.hasBarostat || run.deformation.has_value();
    const double share = 1.0 / std::max(run.stepsPerMeshForce, 1);
    model.scale_ = {.pairs = 1, .assignment = share, .transforms = share, .rebuild = share};
    if (run.times)
        model.matchLoggedTimes(run);
    return model;
}

void CostModel::matchLoggedTimes(const Run& run) {
    const LoggedTimes logged = run.times.value_or(LoggedTimes{});
    const double pairs = pairsWithin(run.method.cutoff) * weights_.pairs;
    if (pairs <= 0 || logged.pairs <= 0 || logged.mesh <= 0)
        return;
    const double restShare = std::max(0.0, 1 - logged.pairs - logged.mesh);
    if (run.isPlainEwald) { // its time says nothing of a mesh's, so the pairs alone set the scale
        scale_.rest = restShare * pairs / logged.pairs;
        return;
    }
    // Only shares are logged, so the seconds of pairs and mesh together stay those of the model.
    const Cost own = of(run.method);
    const double mesh = own.assignment + own.transforms;
    const double step = (pairs + mesh) / (logged.pairs + logged.mesh);
    const bool isSplit = logged.transforms && *logged.transforms > 0 && *logged.transforms < logged.mesh;
    const double transformShare = isSplit ? *logged.transforms : logged.mesh * own.transforms / mesh;
    scale_.pairs = step * logged.pairs / pairs;
    scale_.assignment *= step * (logged.mesh - transformShare) / own.assignment;
    scale_.transforms *= step * transformShare / own.transforms;
    // The log books the rebuilding under the rest of the step, so it can have taken no more than that.
    const double rebuild = std::min(own.rebuild * step * logged.mesh / mesh, step * restShare);
    if (own.rebuild > 0)
        scale_.rebuild *= rebuild / own.rebuild;
    scale_.rest = step * restShare - rebuild;
}

Cost CostModel::of(const Method& method) const {
    const Cost plain = costOf(workOf(method), weights_);
    return {.pairs = scale_.pairs * plain.pairs,
            .assignment = scale_.assignment * plain.assignment,
            .transforms = scale_.transforms * plain.transforms,
            .rebuild = scale_.rebuild * plain.rebuild,
            .rest = scale_.rest};
}

double CostModel::pairsWithin(double cutoff) const {
    if (filledHeight_) {
        // The integral of 4πr²·σ(r)/H, with the σ of SlabProfile::crowding().
        const double height = *filledHeight_;
        const double area = cutoff < height
                                ? squared(cutoff) * cutoff / height * (4.0 / 3 - cutoff / (2 * height))
                                : squared(cutoff) - squared(height) / 6;
        return 0.5 * squared(charges_) * std::numbers::pi * area / baseArea_;
    }
    const double counted = std::min(cutoff, countedRadius_);
    const double shell = 4 * std::numbers::pi / 3 * (std::pow(cutoff, 3) - std::pow(counted, 3));
    const double share = (counted > 0 ? distances_.measuredShareWithin(counted) : 0) + shell / volume_;
    return 0.5 * squared(charges_) * share;
}

Work CostModel::workOf(const Method& method) const {
    const MeshRules rules(method);
    const double meshes = rules.interlaced ? 2 : 1;
    const double points = pointCount(rules.mesh);
    const double stencil = meshes * charges_ * std::pow(rules.order, 3);
    const bool isUsualOrder = rules.order == 4 || rules.order == 5;
    const bool analytic = rules.differentiatesAnalytically();
    // An engine takes finite differences on the mesh, so it transforms only the potential back.
    const int backTransforms =
        rules.differentiation == Differentiation::centralDifference ? 1 : rules.backTransforms;
    const double transforms = meshes * (1 + backTransforms);
    // Stencils reach beyond each face by half the order, and by about a point more as the charges drift.
    const int halo = rules.order + 2;
    const double withHalo = pointCount({rules.mesh[0] + halo, rules.mesh[1] + halo, rules.mesh[2] + halo});
    // Smooth PME's influence function has a closed form, which engines evaluate as they apply it.
    const double rebuilt = boxChanges_ && rules.influence != InfluenceFormula::splineModuli ? points : 0;
    return {.pairs = pairsWithin(method.cutoff),
            .charges = meshes * charges_,
            .selfForces = rules.subtractsSelfForce() ? meshes * charges_ : 0,
            .fieldStencil = analytic ? 0 : stencil,
            .gradientStencil = analytic ? stencil : 0,
            .unusualCharges = isUsualOrder ? 0 : meshes * charges_,
            .unusualStencil = isUsualOrder ? 0 : stencil,
            .butterflies = transforms * points * std::log2(points),
            .haloPoints = transforms * (withHalo - points),
            .solvedPoints = meshes * points,
            .fieldRebuild = analytic ? 0 : rebuilt,
            .gradientRebuild = analytic ? rebuilt : 0,
            .interlacedRebuild = rules.interlaced ? rebuilt : 0};
}

} // namespace p3m
