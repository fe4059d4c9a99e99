#pragma once

#include "core/mesh/method.h"
#include "core/system/configuration.h"

// A slab is periodic along a and b. Its heights z run along c, and are never wrapped.
namespace p3m {

/// Throws an InputError unless c is perpendicular to a and b.
void requireUpright(const Cell& cell);

/// The unit vector along c.
inline Vec3 upwards(const Cell& cell) {
    return cell.vector(2) / cell.edge(2);
}
inline double baseArea(const Cell& cell) {
    return norm(cross(cell.vector(0), cell.vector(1)));
}
/// The cell with the same base and corner, and another height.
Cell withHeight(const Cell& cell, double height);

/// The heights of the lowest and the highest charge above the cell's corner.
struct HeightRange {
    double lowest = 0;
    double highest = 0;
    double extent() const { return highest - lowest; }
};

HeightRange heightRangeOf(const Configuration& configuration);
/// The height H that the charges fill, for Ensemble::height. Neutral particles do not count.
double filledHeight(const Configuration& configuration);

/// Whether charges of this height stay apart from their images: by a hundredth of the period, or of the
/// base's width if that is less. The error has no bound as the gap closes.
bool leavesGap(const Cell& cell, const Slab& slab, double filled);
/// Throws an InputError unless they do.
void requireGap(const Cell& cell, const Slab& slab, double filled);
/// The same. With a factor of 1, it also refuses a slab that the cell's boundary cuts in two, whose dipole
/// would be that of the two halves.
void requireGap(const Configuration& configuration, const Slab& slab);

} // namespace p3m
