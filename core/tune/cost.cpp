#include "core/tune/cost.h"

#include <algorithm>
#include <numbers>

namespace p3m {

Cost costOf(const Work& work, const Work& weights) {
    return {.pairs = work.pairs * weights.pairs,
            .assignment = work.charges * weights.charges + work.selfForces * weights.selfForces +
                          work.fieldStencil * weights.fieldStencil +
                          work.gradientStencil * weights.gradientStencil,
            .transforms = work.butterflies * weights.butterflies +
                          work.alignedButterflies * weights.alignedButterflies};
}

CostModel::CostModel(const Ensemble& ensemble)
    : charges_(static_cast<double>(ensemble.charges.charged)), volume_(ensemble.cell.volume()) {}

CostModel::CostModel(const Configuration& charged, const Job& job)
    : charges_(static_cast<double>(charged.size())), volume_(charged.cell.volume()),
      countedRadius_(0.5 * charged.cell.narrowestWidth()), distances_(measurePairDistribution(charged, job)) {
}

double CostModel::pairsWithin(double cutoff) const {
    const double counted = std::min(cutoff, countedRadius_);
    const double shell = 4 * std::numbers::pi / 3 * (std::pow(cutoff, 3) - std::pow(counted, 3));
    const double share = (counted > 0 ? distances_.measuredShareWithin(counted) : 0) + shell / volume_;
    return 0.5 * squared(charges_) * share;
}

Work CostModel::workOf(const Method& method) const {
    const double meshes = method.interlaced ? 2 : 1;
    const double points = pointCount(method.mesh);
    const double stencil = meshes * charges_ * std::pow(method.order, 3);
    const bool analytic = differentiatesAnalytically(method.scheme);
    // ik transforms three field components back, and every other scheme only the potential.
    const double transforms = method.scheme == Scheme::ik ? 4 : 2;
    double alignedPasses = 0;
    for (const int count : method.mesh)
        alignedPasses += count >= 32 && count % 16 == 0 ? std::log2(count) : 0;
    return {.pairs = pairsWithin(method.cutoff),
            .charges = meshes * charges_,
            .selfForces = method.scheme == Scheme::ad ? meshes * charges_ : 0,
            .fieldStencil = analytic ? 0 : stencil,
            .gradientStencil = analytic ? stencil : 0,
            .butterflies = meshes * transforms * points * std::log2(points),
            .alignedButterflies = meshes * transforms * points * alignedPasses};
}

} // namespace p3m
