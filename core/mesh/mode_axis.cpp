#include "core/mesh/mode_axis.h"

#include "core/mesh/differentiation.h"
#include "core/support/simd.h"
#include "core/support/special_functions.h"

#include <algorithm>
#include <numbers>

namespace p3m {
namespace {

/// With 1 added, the B-spline modulus over U_0. Smooth PME samples W at its knots, which at an odd order lie
/// half a spacing from its centre.
double modulusTail(int order, double x) {
    return aliasSum(order, x).tail();
}

double smoothPmeGain(int order, int points, double x) {
    if (order % 2 == 1 && std::abs(x) == 0.5) {
        // The modulus vanishes here, and the engines put that of the two equal neighbours in its place.
        const double neighbour = 0.5 - 1.0 / points;
        const double ratio = integerPower(assignmentTransform(x) / assignmentTransform(neighbour), order);
        return squared(ratio / (1 + modulusTail(order, neighbour))) - 1;
    }
    const double tail = modulusTail(order, x);
    return -tail * (2 + tail) / squared(1 + tail);
}

double axisGain(const Method& method, int points, double x) {
    if (method.scheme == Scheme::spme)
        return smoothPmeGain(method.order, points, x);
    return method.influence == Influence::plain ? std::expm1(2 * method.order * logAssignmentTransform(x))
                                                : 0;
}

} // namespace

ModeAxis::ModeAxis(const Cell& cell, const Method& method, std::size_t axis, std::span<const double> indices)
    : count(indices.size()), period(2 * std::numbers::pi * method.mesh[axis] * cell.reciprocal(axis)) {
    const int points = method.mesh[axis];
    const int momentCount = differentiatesAnalytically(method.scheme) ? 3 : 1;
    for (std::size_t node = 0; node < simd::padded(count); ++node) {
        const double waveNumber = indices[std::min(node, count - 1)] / points;
        const AxisDerivative operatorValue = axisDerivative(method.scheme, waveNumber);
        x.push_back(waveNumber);
        derivative.push_back(operatorValue.value);
        deficit.push_back(operatorValue.deficit);
        inverseWindow.push_back(1 / integerPower(assignmentTransform(waveNumber), 2 * method.order));
        gain.push_back(axisGain(method, points, waveNumber));
        for (int power = 0; power < momentCount; ++power) {
            const AliasSum sum =
                integerPower(waveNumber, power) * aliasSum(2 * method.order - power, waveNumber);
            moments[power].central.push_back(sum.central);
            moments[power].even.push_back(sum.even);
            moments[power].odd.push_back(sum.odd);
        }
    }
}

} // namespace p3m
