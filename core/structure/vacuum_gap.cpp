#include "core/structure/vacuum_gap.h"

#include <algorithm>
#include <bitset>

namespace p3m {

Vec3 vacuumGaps(const Configuration& configuration) {
    constexpr std::size_t layers = 200;
    std::array<std::bitset<layers>, 3> occupied;
    double charged = 0;
    for (std::size_t particle = 0; particle < configuration.size(); ++particle) {
        if (configuration.charges[particle] == 0)
            continue;
        ++charged;
        const Vec3 fractional = configuration.cell.toWrappedFractional(configuration.positions[particle]);
        for (std::size_t axis = 0; axis < 3; ++axis)
            occupied[axis].set(std::min(static_cast<std::size_t>(fractional[axis] * layers), layers - 1));
    }
    if (charged < 10) // a handful is often put in one plane by hand, and is no slab for that
        return {};
    Vec3 gaps;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        std::size_t widest = 0;
        for (std::size_t layer = 0, run = 0; layer < 2 * layers; ++layer) { // twice round, as a gap may wrap
            run = occupied[axis][layer % layers] ? 0 : run + 1;
            widest = std::max(widest, std::min(run, layers));
        }
        const double share = static_cast<double>(widest) / layers;
        // The probability that so many random points leave such a gap somewhere.
        const double chance = charged * std::pow(1 - share, charged - 1);
        gaps[axis] = share >= 0.12 && chance < 1e-4 ? share : 0;
    }
    return gaps;
}

} // namespace p3m
