#include "core/mesh/mode_axis.h"

#include "core/mesh/differentiation.h"
#include "core/support/simd.h"
#include "core/support/special_functions.h"

#include <algorithm>
#include <numbers>

namespace p3m {
namespace {

/// The B-spline modulus over U_0, less 1. Smooth PME samples W at its knots, which at an odd order lie
/// half a spacing from its centre.
double modulusTail(int order, double x) {
    return aliasSum(order, x).tail();
}

double splineModuliError(int order, int points, double x) {
    if (order % 2 == 1 && std::abs(x) == 0.5) {
        // At an odd order the modulus vanishes at the Nyquist frequency. The engines put that of the two
        // equal neighbours in its place.
        const double neighbour = 0.5 - 1.0 / points;
        const double ratio = integerPower(assignmentTransform(x) / assignmentTransform(neighbour), order);
        return squared(ratio / (1 + modulusTail(order, neighbour))) - 1;
    }
    const double tail = modulusTail(order, x);
    return -tail * (2 + tail) / squared(1 + tail);
}

double relativePotentialErrorAt(const MeshRules& rules, int points, double x) {
    if (rules.influence == InfluenceFormula::splineModuli)
        return splineModuliError(rules.order, points, x);
    return rules.influence == InfluenceFormula::plain
               ? std::expm1(2 * rules.order * logAssignmentTransform(x))
               : 0;
}

} // namespace

ModeAxis::ModeAxis(const Cell& cell, const MeshRules& rules, std::size_t axis,
                   std::span<const double> indices)
    : count(indices.size()), period(2 * std::numbers::pi * rules.mesh[axis] * cell.reciprocal(axis)) {
    const int points = rules.mesh[axis];
    const int momentCount = rules.differentiatesAnalytically() ? 3 : 1;
    for (std::size_t node = 0; node < simd::padded(count); ++node) {
        const double waveNumber = indices[std::min(node, count - 1)] / points;
        const AxisDerivative operatorValue = axisDerivative(rules, waveNumber);
        x.push_back(waveNumber);
        derivative.push_back(operatorValue.value);
        derivativeError.push_back(operatorValue.error);
        inverseWindow.push_back(1 / integerPower(assignmentTransform(waveNumber), 2 * rules.order));
        relativePotentialError.push_back(relativePotentialErrorAt(rules, points, waveNumber));
        for (int power = 0; power < momentCount; ++power) {
            const AliasSum sum =
                integerPower(waveNumber, power) * aliasSum(2 * rules.order - power, waveNumber);
            moments[power].central.push_back(sum.central);
            moments[power].even.push_back(sum.even);
            moments[power].odd.push_back(sum.odd);
        }
    }
}

} // namespace p3m
