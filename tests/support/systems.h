#pragma once

#include "core/estimate/ensemble.h"
#include "core/mesh/method.h"
#include "core/system/generators.h"
#include "core/system/random.h"

#include <span>

// Systems and comparisons that several suites share.
namespace p3m::test {

inline ChargeSet unitCharges(std::int64_t count) {
    return {{count / 2, 1}, {count / 2, -1}};
}

inline Configuration paperSystem() {
    return generate(Arrangement::paper, paperCharges(), Cell::cubic(10));
}

inline Ensemble ensembleOf(const Configuration& configuration) {
    return {configuration.cell, sumsOf(configuration.charges)};
}

inline Cell randomCell(Random& random, bool triclinic) {
    CellShape shape;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        shape.edges[axis] = random.uniform(8, 14);
        shape.angles[axis] = triclinic ? random.uniform(65, 112) : 90;
    }
    return Cell(shape, 5 * random.inUnitCube());
}

inline Method randomMethod(Random& random, int fewestPoints, int mostPoints) {
    Method method;
    for (int& points : method.mesh)
        points = fewestPoints + static_cast<int>(random.below(mostPoints - fewestPoints + 1));
    method.scheme = allSchemes[random.below(allSchemes.size())];
    method.order = std::max(lowestOrder(method.scheme), 1 + static_cast<int>(random.below(12)));
    method.interlaced = random.below(2) == 1;
    return method;
}

/// NaN if the sizes differ or a value is NaN, so that no comparison passes.
inline double largestDifference(std::span<const Vec3> a, std::span<const Vec3> b) {
    double largest = a.size() == b.size() && !a.empty() ? 0 : std::nan("");
    for (std::size_t index = 0; index < a.size() && !std::isnan(largest); ++index)
        largest = std::max(norm(a[index] - b[index]), largest);
    return largest;
}

/// Likewise.
inline double rmsDifference(std::span<const Vec3> a, std::span<const Vec3> b) {
    if (a.size() != b.size())
        return std::nan("");
    double sum = 0;
    for (std::size_t index = 0; index < a.size(); ++index)
        sum += squaredNorm(a[index] - b[index]);
    return std::sqrt(sum / static_cast<double>(a.size()));
}

} // namespace p3m::test
