#include "core/structure/nearest_image.h"

#include <algorithm>
#include <numbers>

namespace p3m {
namespace {

/// The part of a convex polygon that is nearer to the origin than to this lattice point.
std::vector<Vec3> nearerToOriginThan(const Vec3& latticePoint, const std::vector<Vec3>& polygon) {
    const auto excess = [&](const Vec3& point) {
        return dot(point, latticePoint) - squaredNorm(latticePoint) / 2;
    };
    std::vector<Vec3> kept;
    for (std::size_t corner = 0; corner < polygon.size(); ++corner) {
        const Vec3& from = polygon[corner];
        const Vec3& to = polygon[(corner + 1) % polygon.size()];
        if (excess(from) <= 0)
            kept.push_back(from);
        if ((excess(from) <= 0) != (excess(to) <= 0))
            kept.push_back(from + excess(from) / (excess(from) - excess(to)) * (to - from));
    }
    return kept;
}

} // namespace

NearestImage::NearestImage(const Cell& cell) : cell_(cell.reduced()), orthorhombic_(cell_.isOrthorhombic()) {
    std::vector<Vec3> around; // in a reduced basis, only these can give a face
    for (const double a : {-1, 0, 1})
        for (const double b : {-1, 0, 1})
            for (const double c : {-1, 0, 1})
                if (a != 0 || b != 0 || c != 0)
                    around.push_back(cell_.displacement({a, b, c}));
    for (const Vec3& neighbour : around)
        addFace(neighbour, around);
}

void NearestImage::addFace(const Vec3& neighbour, const std::vector<Vec3>& allNeighbours) {
    const Vec3 foot = neighbour / 2;
    const Vec3 normal = neighbour / norm(neighbour);
    const Vec3 across = cross(normal, std::abs(normal.x) < 0.5 ? Vec3{1, 0, 0} : Vec3{0, 1, 0});
    const Vec3 u = 6 * cell_.longestEdge() * across;
    const Vec3 v = cross(normal, u);
    std::vector<Vec3> face{foot + u, foot + v, foot - u, foot - v};
    for (const Vec3& other : allNeighbours)
        if (other != neighbour)
            face = nearerToOriginThan(other, face);
    if (face.size() < 3)
        return;
    neighbours_.push_back(neighbour);
    for (std::size_t corner = 0; corner < face.size(); ++corner) {
        longestDistance_ = std::max(longestDistance_, norm(face[corner]));
        const Vec3 from = face[corner] - foot;
        const Vec3 to = face[(corner + 1) % face.size()] - foot;
        if (from == to)
            continue;
        const Vec3 along = (to - from) / norm(to - from);
        const double offset = dot(cross(from, along), normal);
        edges_.push_back({norm(foot), offset, std::atan2(dot(from, along), std::abs(offset)),
                          std::atan2(dot(to, along), std::abs(offset))});
    }
}

Vec3 NearestImage::shortened(Vec3 offset) const {
    for (bool moved = !orthorhombic_; moved;) {
        moved = false;
        for (const Vec3& neighbour : neighbours_) {
            if (dot(offset, neighbour) > (0.5 + 1e-12) * squaredNorm(neighbour)) {
                offset -= neighbour;
                moved = true;
            }
        }
    }
    return offset;
}

double NearestImage::distance(const Vec3& fractionalOffset) const {
    return norm(shortened(cell_.displacement(withinHalfACell(fractionalOffset))));
}

Vec3 NearestImage::of(const Vec3& offset) const {
    Vec3 fractions;
    for (std::size_t axis = 0; axis < 3; ++axis)
        fractions[axis] = dot(offset, cell_.reciprocal(axis));
    if (std::max({std::abs(fractions.x), std::abs(fractions.y), std::abs(fractions.z)}) <= 0.5)
        return shortened(offset);
    for (std::size_t axis = 0; axis < 3; ++axis)
        fractions[axis] = std::remainder(fractions[axis], 1.0); // of any size
    return shortened(cell_.displacement(fractions));
}

// The density is the area of the sphere that lies inside the Wigner-Seitz cell, over the volume. A direction
// is lost if it meets a face within the disc that the sphere cuts from it. Each edge spans a triangle with
// its face's foot, and the solid angle of that triangle within the disc has a closed form.
double NearestImage::randomDensity(double distance) const {
    if (distance <= 0 || distance >= longestDistance_)
        return 0;
    double solidAngle = 4 * std::numbers::pi;
    for (const Edge& edge : edges_) {
        if (distance <= edge.faceDistance)
            continue;
        const double disc = std::sqrt(squared(distance) - squared(edge.faceDistance));
        const double leavesDisc = std::acos(std::min(1.0, std::abs(edge.edgeDistance) / disc));
        const double tilt = edge.faceDistance / std::hypot(edge.faceDistance, edge.edgeDistance);
        const auto lostUpTo = [&](double angle) {
            const double straight = std::clamp(angle, -leavesDisc, leavesDisc);
            return straight - std::asin(tilt * std::sin(straight)) +
                   (angle - straight) * (1 - edge.faceDistance / distance);
        };
        solidAngle -= std::copysign(lostUpTo(edge.endAngle) - lostUpTo(edge.startAngle), edge.edgeDistance);
    }
    return std::max(0.0, solidAngle) * squared(distance) / cell_.volume();
}

double NearestImage::randomShareWithin(double distance) const {
    if (distance >= longestDistance_)
        return 1;
    const double whole = std::clamp(distance, 0.0, cell_.narrowestWidth() / 2); // no face cuts this ball
    double share = 4 * std::numbers::pi / 3 * whole * squared(whole) / cell_.volume();
    if (distance > whole) {
        constexpr int steps = 400; // even in log r, as a thin cell spans decades
        const double step = std::log(distance / whole) / steps;
        for (int index = 0; index < steps; ++index) {
            const double middle = whole * std::exp((index + 0.5) * step);
            share += randomDensity(middle) * middle * step;
        }
    }
    return std::min(share, 1.0);
}

} // namespace p3m
