#include "core/structure/builder_grid.h"

#include <algorithm>
#include <cmath>

namespace p3m {

bool liesOnBuilderGrid(const Configuration& charged) {
    const auto count = static_cast<double>(charged.size());
    // A plane of a grid holds about N^⅔ of the molecules. The few digits of a file put far fewer in one
    // place.
    const double fewestInPlane = std::max(4.0, 0.1 * std::pow(count, 2.0 / 3));
    std::vector<double> places(charged.size());
    for (std::size_t axis = 0; axis < 3; ++axis) {
        std::ranges::transform(charged.positions, places.begin(), [&](const Vec3& position) {
            return std::round(1e6 * charged.cell.toWrappedFractional(position)[axis]);
        });
        std::ranges::sort(places);
        double inPlanes = 0;
        for (auto first = places.begin(); first != places.end();) {
            const auto end = std::upper_bound(first, places.end(), *first);
            inPlanes +=
                static_cast<double>(end - first) >= fewestInPlane ? static_cast<double>(end - first) : 0;
            first = end;
        }
        if (inPlanes < 0.25 * count) // the oxygens of water are a third
            return false;
    }
    return true;
}

} // namespace p3m
