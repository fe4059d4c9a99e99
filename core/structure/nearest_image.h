#pragma once

#include "core/system/cell.h"

#include <vector>

namespace p3m {

/// An offset in fractions of the cell vectors, less the nearest whole numbers. In a reduced cell that is the
/// nearest image of any offset shorter than half the narrowest width. Exact below 2^51.
inline Vec3 withinHalfACell(const Vec3& fractionalOffset) {
    constexpr Vec3 shift{0x1.8p52, 0x1.8p52, 0x1.8p52}; // rounds without a call, on every processor
    return fractionalOffset - ((fractionalOffset + shift) - shift);
}

/// Minimum-image distances in a cell of any shape, and their exact distribution for random points.
class NearestImage {
public:
    explicit NearestImage(const Cell& cell);

    /// The same lattice, spanned by its shortest vectors. distance() takes fractions of these.
    const Cell& cell() const { return cell_; }
    double distance(const Vec3& fractionalOffset) const;
    /// The shortest image of a Cartesian offset. One that is short already keeps all its digits.
    Vec3 of(const Vec3& offset) const;
    /// No two points are further apart: √3/2 of the edge in a cube.
    double longestDistance() const { return longestDistance_; }

    /// The probability density of the distance between two random points.
    double randomDensity(double distance) const;
    /// The probability that two random points are closer than this.
    double randomShareWithin(double distance) const;

private:
    /// An edge of the Wigner-Seitz cell, seen from the foot of the perpendicular on one of its two faces.
    struct Edge {
        double faceDistance; ///< from the centre
        double edgeDistance; ///< from the foot; negative if the foot lies outside this edge
        double startAngle;
        double endAngle;
    };

    void addFace(const Vec3& neighbour, const std::vector<Vec3>& allNeighbours);
    /// Moves an offset of at most half a cell into the Wigner-Seitz cell.
    Vec3 shortened(Vec3 offset) const;

    Cell cell_;
    bool orthorhombic_;
    std::vector<Vec3> neighbours_; ///< the lattice vectors whose midplanes are faces
    std::vector<Edge> edges_;
    double longestDistance_ = 0;
};

} // namespace p3m
