#include "core/estimate/mode_quadrature.h"

#include <algorithm>
#include <numbers>
#include <utility>

namespace p3m {
namespace {

/// Appends the rule that sums polynomials of degree below 2·nodes exactly over `length` whole numbers from
/// `first` on. Its nodes are the zeros of a discrete Chebyshev (Gram) polynomial.
void appendGaussRule(int first, int length, int nodes, AxisRule& rule) {
    const auto coupling = [&](int degree) {
        return squared(degree) * (squared(length) - squared(degree)) / (4 * (4 * squared(degree) - 1));
    };
    std::vector<double> zeros;
    for (int node = 0; node < nodes; ++node) {
        // With the zeros found so far divided out, Newton's method converges from the left on the next one.
        double x = -0.5 * length;
        double weight = 0;
        for (double step = length; std::abs(step) > 1e-13 * length; x -= step) {
            std::array<double, 2> value{0, 1};
            std::array<double, 2> slope{0, 0};
            double normSquared = length;
            double christoffelSum = 0;
            for (int degree = 0; degree < nodes; ++degree) {
                christoffelSum += squared(value[1]) / normSquared;
                normSquared *= coupling(degree + 1);
                slope = {slope[1], value[1] + x * slope[1] - coupling(degree) * slope[0]};
                value = {value[1], x * value[1] - coupling(degree) * value[0]};
            }
            double deflation = 0;
            for (const double zero : zeros)
                deflation += 1 / (x - zero);
            step = value[1] / (slope[1] - value[1] * deflation);
            weight = 1 / christoffelSum;
        }
        zeros.push_back(x);
        rule.indices.push_back(first + 0.5 * (length - 1) + x);
        rule.weights.push_back(weight);
    }
}

/// How many of an axis's first modes can share one run on a coarse mesh: those up to a quarter of the lowest
/// Nyquist frequency. The gradient of a spline of order 2 jumps, which makes the summand jump at k = 0.
double flatModesOf(const Cell& cell, const MeshRules& rules, std::size_t axis) {
    const bool jumps = rules.differentiatesAnalytically() && rules.order == 2;
    return cell.edge(axis) / largestSpacing(cell, rules.mesh) / (jumps ? 32 : 8);
}

/// The rule for the indices from 1 to M/2, with the Nyquist mode at half weight.
AxisRule positiveModes(const Cell& cell, const MeshRules& rules, std::size_t axis, Precision precision,
                       bool coarse, double flatWave) {
    const int points = rules.mesh[axis];
    const double flatModes =
        coarse ? flatModesOf(cell, rules, axis) : flatWave * cell.edge(axis) / (2 * std::numbers::pi);
    // The summand rises as a high power of k before the Gaussian cuts it off.
    const bool byDifferences = rules.differentiation == Differentiation::centralDifference;
    const int sharpness = std::max(rules.order * (rules.interlaced ? 3 : 2), byDifferences ? 14 : 0);
    // On a coarse mesh there is no Gaussian to resolve, but analytic differentiation keeps sharp aliases.
    const int fewest = coarse && !rules.differentiatesAnalytically() ? 4 : 6;
    const int nodes = precision == Precision::rough ? 3 + sharpness / 12 : fewest + sharpness / 7;
    // 1 for right angles, and towards 0 as the axis leans and the summand's features along it narrow.
    const double squareness = cell.width(axis) / cell.edge(axis);
    const bool poleAtNyquist = rules.hasPoleAtNyquist();
    const int end = (points + 1) / 2;

    AxisRule rule;
    for (int first = 1, length = 0; first < end; first += length) {
        const double left = end - first;
        const double nearEnd = std::max(left / 2, poleAtNyquist ? 0 : points / 12.0);
        length = static_cast<int>(std::min({left, squareness * std::max<double>(first, flatModes),
                                            std::sqrt(squareness) * nearEnd}) +
                                  1e-6);
        if (length > nodes && precision != Precision::everyMode) {
            appendGaussRule(first, length, nodes, rule);
        } else {
            length = 1;
            rule.indices.push_back(first);
            rule.weights.push_back(1);
        }
    }
    if (points % 2 == 0) {
        rule.indices.push_back(end);
        rule.weights.push_back(0.5);
    }
    return rule;
}

/// The cosine of the angle between two of the cell's vectors.
double cosineBetween(const Cell& cell, std::size_t first, std::size_t second) {
    return dot(cell.vector(first), cell.vector(second)) / (cell.edge(first) * cell.edge(second));
}

/// Angles and edges that differ by less than this count as equal, when the symmetry of a cell is sought.
constexpr double symmetryTolerance = 1e-12;

} // namespace

AxisRule modeRule(const Cell& cell, const MeshRules& rules, std::size_t axis, Precision precision,
                  bool folded, bool coarse, double flatWave) {
    const AxisRule positive = positiveModes(cell, rules, axis, precision, coarse, flatWave);
    AxisRule rule;
    for (std::size_t node = folded ? 0 : positive.indices.size(); node-- > 0;) {
        rule.indices.push_back(-positive.indices[node]);
        rule.weights.push_back(positive.weights[node]);
    }
    rule.indices.push_back(0);
    rule.weights.push_back(1);
    for (std::size_t node = 0; node < positive.indices.size(); ++node) {
        rule.indices.push_back(positive.indices[node]);
        rule.weights.push_back(positive.weights[node] * (folded ? 2 : 1));
    }
    return rule;
}

double flatWaveOf(const MeshRules& rules, double alpha) {
    // Near k = 0 the summand is a power of k that depends on the direction, and the modes below a wave number
    // hold a share of Q that rises as this power of it.
    int power = rules.differentiatesAnalytically() ? 2 * rules.order - 1 : 2 * rules.order + 1;
    if (rules.keepsSelfForce())
        power = std::min(power, rules.order + 1);
    if (rules.differentiation == Differentiation::centralDifference)
        power = std::min(power, 2 * rules.differencePoints + 1);
    if (rules.influence == InfluenceFormula::plain)
        power = std::min(power, 5);
    constexpr double share = 5e-3; // of which the run then misses less than a hundred-thousandth
    return 2 * alpha * std::pow(share, 1.0 / power);
}

std::array<AxisRule, 3> modeRules(const Cell& cell, const MeshRules& rules, Precision precision, bool coarse,
                                  double flatWave) {
    // Along an axis at right angles to the others, the summand is even, so half of the modes will do. k and
    // −k always give the same term, which halves one of the remaining axes too.
    std::array<AxisRule, 3> nodes;
    bool inversionIsFree = true;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const bool mirrored = cell.isOrthorhombic() ||
                              (std::abs(cosineBetween(cell, axis, (axis + 1) % 3)) < symmetryTolerance &&
                               std::abs(cosineBetween(cell, axis, (axis + 2) % 3)) < symmetryTolerance);
        const bool folded = mirrored || std::exchange(inversionIsFree, false);
        const std::size_t alike = axis == 1 && RowSymmetry(cell, rules.mesh).swapsAxes() ? 0 : axis;
        nodes[axis] = modeRule(cell, rules, alike, precision, folded, coarse, flatWave);
    }
    return nodes;
}

RowSymmetry::RowSymmetry(const Cell& cell, const MeshSize& mesh)
    : swapsAxes_(mesh[0] == mesh[1] && std::abs(cell.edge(0) / cell.edge(1) - 1) < symmetryTolerance &&
                 std::abs(std::abs(cosineBetween(cell, 0, 2)) - std::abs(cosineBetween(cell, 1, 2))) <
                     symmetryTolerance) {}

} // namespace p3m
