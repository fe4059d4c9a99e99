#include "core/mesh/truncation.h"

#include <algorithm>
#include <cmath>

namespace p3m {
namespace {

/// From this α on, the change of Σ|R|² with α is an integral to exp(−α²L²/2) = 1e-14, and the Gaussian is
/// smooth across the mesh's modes.
double smallestIntegratedAlpha(const Cell& cell, const MeshSize& mesh) {
    double alpha = 8 / cell.reduced().narrowestWidth();
    for (std::size_t axis = 0; axis < 3; ++axis)
        alpha = std::max(alpha, mesh[axis] / cell.width(axis));
    return alpha;
}

Truncation withDecay(double decay, const Cell& cell, const MeshRules& rules, double alpha) {
    return {decay, std::min(alpha, largestAliasAlpha(cell, rules.mesh))};
}

} // namespace

double largestAliasAlpha(const Cell& cell, const MeshSize& mesh) {
    return std::max(5 * std::cbrt(pointCount(mesh) / cell.volume()), smallestIntegratedAlpha(cell, mesh));
}

bool isCoarseFor(const Cell& cell, const MeshSize& mesh, double alpha) {
    return alpha > 1.25 * smallestIntegratedAlpha(cell, mesh);
}

Truncation truncationForOneMode(const Cell& cell, const MeshRules& rules, double alpha) {
    // One mode must keep its digits however small it is. At the mesh's corner the Gaussian's exponent is
    // already 15/(hα)², and the aliases lie further out, so the sum reaches further on a fine mesh.
    return withDecay(80 + 50 / squared(alpha * largestSpacing(cell, rules.mesh)), cell, rules, alpha);
}

Truncation truncationForForces(const Cell& cell, const MeshRules& rules, double alpha) {
    // The decay is the exponent of the squared Gaussian, as in Q. G is linear in the Gaussian, so a decay of
    // 70 drops terms below exp(−35) = 6e-16. G's factor 1/U² grows with the order.
    return withDecay(70 + 3 * rules.order, cell, rules, alpha);
}

Truncation truncationForErrorTerms(const Cell& cell, const MeshRules& rules, double alpha,
                                   Precision precision) {
    // An accurate method has a small Q, to which far terms still add, so its sum reaches further. At a large
    // hα, Q is large and a shorter reach will do, which saves the most where aliases are many.
    const double coarseness = std::max(1.0, squared(alpha * largestSpacing(cell, rules.mesh) / 0.7));
    const double forSmallness = 10 + rules.order * (rules.interlaced ? 6 : 3);
    const double decay = precision == Precision::everyMode
                             ? 60 + forSmallness
                             : (precision == Precision::rough ? 10 : 22) + forSmallness / coarseness;
    // The self-force is linear in G, which for spme of odd order grows with M near the Nyquist frequency.
    const double forSelfForce = rules.hasPoleAtNyquist() ? 8 + 2 * std::log(std::ranges::max(rules.mesh))
                                : rules.keepsSelfForce() ? 8
                                                         : 0;
    return withDecay(decay + forSelfForce, cell, rules, alpha);
}

Truncation truncationForErrorSum(const Cell& cell, const MeshRules& rules, double alpha,
                                 Precision precision) {
    Truncation truncation = truncationForErrorTerms(cell, rules, alpha, precision);
    if (precision != Precision::everyMode && isCoarseFor(cell, rules.mesh, alpha)) {
        // With Σ|R|² integrated, only the aliases that U lets through are left to sum.
        truncation.summedAlpha = smallestIntegratedAlpha(cell, rules.mesh);
        truncation.smallestWindow = precision == Precision::rough ? 1e-6 : 1e-8;
    }
    return truncation;
}

Truncation truncationForEnergyErrors(const Cell& cell, const MeshRules& rules, double alpha,
                                     Precision precision) {
    // The bias is linear in φ, whose Gaussian falls half as fast as that of Q.
    const double coarseness = std::max(1.0, squared(alpha * largestSpacing(cell, rules.mesh) / 0.7));
    const double forSmallness = (8 + 5 * rules.order) / coarseness;
    const double forPrecision = precision == Precision::rough      ? 24
                                : precision == Precision::standard ? 40
                                                                   : 80;
    return {forPrecision + forSmallness, alpha};
}

} // namespace p3m
