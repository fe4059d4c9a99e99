#include "core/mesh/slab_geometry.h"

#include "core/support/input_error.h"
#include "core/support/number_text.h"

#include <algorithm>

namespace p3m {
namespace {

/// The heights of the charges, as fractions of the cell's.
std::vector<double> chargeLevels(const Configuration& configuration) {
    std::vector<double> levels;
    for (std::size_t particle = 0; particle < configuration.size(); ++particle)
        if (configuration.charges[particle] != 0)
            levels.push_back(configuration.cell.toFractional(configuration.positions[particle]).z);
    return levels;
}

HeightRange widestEmptyLayer(std::vector<double> levels) {
    std::ranges::sort(levels);
    HeightRange widest;
    for (std::size_t above = 1; above < levels.size(); ++above)
        if (levels[above] - levels[above - 1] > widest.extent())
            widest = {levels[above - 1], levels[above]};
    return widest;
}

} // namespace

void requireUpright(const Cell& cell) {
    for (std::size_t axis = 0; axis < 2; ++axis)
        if (std::abs(dot(cell.vector(axis), upwards(cell))) > 1e-12 * cell.edge(axis))
            throw InputError(
                "A slab needs a cell whose third edge is perpendicular to the other two, not at " +
                formatNumber(cell.shape().angles[1 - axis], 14) + " degrees.");
}

Cell withHeight(const Cell& cell, double height) {
    const Cell changed(cell.vector(0), cell.vector(1), height / cell.edge(2) * cell.vector(2), cell.origin());
    return cell.hasTiltFactors() && changed.isOrthorhombic() ? changed.withTiltFactors() : changed;
}

HeightRange heightRangeOf(const Configuration& configuration) {
    const std::vector<double> levels = chargeLevels(configuration);
    if (levels.empty())
        return {};
    const auto [lowest, highest] = std::ranges::minmax(levels);
    return {lowest * configuration.cell.width(2), highest * configuration.cell.width(2)};
}

double filledHeight(const Configuration& configuration) {
    return heightRangeOf(configuration).extent();
}

bool leavesGap(const Cell& cell, const Slab& slab, double filled) {
    const double period = slab.factor * cell.edge(2);
    return period - filled >= 0.01 * std::min(period, std::sqrt(baseArea(cell)));
}

void requireGap(const Cell& cell, const Slab& slab, double filled) {
    if (!leavesGap(cell, slab, filled))
        throw InputError("The charges fill a height of " + formatNumber(filled, 5) + " and repeat every " +
                         formatNumber(slab.factor * cell.edge(2), 5) +
                         ", which leaves no gap between the slab and its images. Raise the slab factor, or, "
                         "if the cell's boundary along z cuts the slab, move the slab clear of it.");
}

void requireGap(const Configuration& configuration, const Slab& slab) {
    const double height = configuration.cell.edge(2);
    const double filled = filledHeight(configuration);
    if (slab.factor == 1 && filled <= height) {
        const double inside = height * widestEmptyLayer(chargeLevels(configuration)).extent();
        if (inside > std::max(10 * (height - filled), height / 5))
            throw InputError("The cell's boundary along z cuts the slab in two: the vacuum, " +
                             formatNumber(inside) +
                             " high, lies between the charges. Move the slab clear of the boundary, or raise "
                             "the slab factor if these are two separate layers.");
    }
    requireGap(configuration.cell, slab, filled);
}

} // namespace p3m
