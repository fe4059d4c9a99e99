#include "core/forces/fine_mesh.h"

#include "core/support/special_functions.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace p3m {
namespace {

MeshRules rulesOfFineMesh(const FineMesh& mesh) {
    const Method method{.mesh = mesh.points, .order = mesh.order, .scheme = Scheme::ad};
    MeshSum::requireRoomFor(method);
    MeshRules rules(method);
    rules.influence = InfluenceFormula::deconvolved;
    // The self-force is no larger than the rest of this mesh's error, so subtracting it would gain nothing.
    rules.selfForce = SelfForceHandling::kept;
    return rules;
}

} // namespace

double FineMesh::cost(std::size_t charges, std::size_t targets, double evaluations) const {
    const double perStencil = 2e-8 + 1.6e-10 * integerPower(order, 3);
    return 1e-3 + (perStencil + 5e-8) * static_cast<double>(charges) + 1e-8 * pointCount(points) +
           evaluations * (perStencil * static_cast<double>(targets) + 7e-9 * pointCount(points));
}

std::optional<FineMesh> fineMeshFor(const Configuration& configuration, double spacing, int order) {
    const Cell reduced = configuration.cell.reduced();
    FineMesh mesh{.order = order};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const double pairsOfPoints = std::ceil(reduced.edge(axis) / spacing / 2); // even counts are quicker
        if (2 * pairsOfPoints > limits::meshPerAxis)
            return std::nullopt;
        mesh.points[axis] = 2 * nextSmoothCount(std::max(static_cast<int>(pairsOfPoints), order));
    }
    const double mostPoints = std::max(7e7, 30 * static_cast<double>(configuration.size()));
    return pointCount(mesh.points) <= mostPoints ? std::optional(mesh) : std::nullopt;
}

// A fine mesh errs by the nearest alias on each axis, whose U_m/U_0 is (x/(1 − x))^P at x = k_i·h/2π, and
// whose wave number is (1 − x)/x times k_i. Taking |k| for k_i in the slowly varying factors, and 1/(2P + 1)
// for the mean of cos^2P over directions, gives
//     Q ≈ 24·(2π/h)/(2P + 1) · ∫ exp(−k²/2α²)·(x/(1 − x))^(2P−2) dx,  with k = 2πx/h.
double fineMeshPairError(double spacing, int order, double alpha) {
    constexpr int steps = 24;
    const double period = 2 * std::numbers::pi / spacing;
    const double step = 10 * alpha / period / steps;
    double integral = 0;
    for (int node = 0; node < steps; ++node) {
        const double x = (node + 0.5) * step;
        const double nearestAlias = x < 0.5 ? x / (1 - x) : 1;
        integral +=
            step * std::exp(-squared(x * period / alpha) / 2) * integerPower(nearestAlias, 2 * order - 2);
    }
    return 24 * period / (2 * order + 1) * integral;
}

FineMeshSum::FineMeshSum(const Configuration& configuration, std::span<const std::size_t> targets,
                         const FineMesh& mesh, const Job& job)
    : MeshSum(rulesOfFineMesh(mesh), configuration.cell.reduced(), configuration, targets, job) {}

double crowdingOf(const Configuration& configuration) {
    // Pairs are counted in boxes of about a hundred charges, among evenly picked ones.
    const std::size_t stride = configuration.size() / 20'000 + 1;
    const Cell reduced = configuration.cell.reduced();
    const double side = std::cbrt(100 * reduced.volume() / static_cast<double>(configuration.size()));
    std::array<std::size_t, 3> boxes{};
    for (std::size_t axis = 0; axis < 3; ++axis)
        boxes[axis] = static_cast<std::size_t>(std::clamp(reduced.edge(axis) / side, 1.0, 100.0));
    std::vector<std::uint32_t> counts(boxes[0] * boxes[1] * boxes[2]);
    double picked = 0;
    double pairs = 0;
    for (std::size_t particle = 0; particle < configuration.size(); particle += stride, ++picked) {
        const Vec3 fractional = reduced.toWrappedFractional(configuration.positions[particle]);
        std::size_t box = 0;
        for (std::size_t axis = 0; axis < 3; ++axis)
            box = box * boxes[axis] +
                  std::min(static_cast<std::size_t>(fractional[axis] * static_cast<double>(boxes[axis])),
                           boxes[axis] - 1);
        pairs += counts[box]++;
    }
    return std::max(1.0, 2 * pairs * static_cast<double>(counts.size()) / squared(picked));
}

} // namespace p3m
