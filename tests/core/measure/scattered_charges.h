#pragma once

#include "core/system/configuration.h"
#include "core/system/random.h"

#include <algorithm>

namespace p3m::test {

/// Charges −1, +1, −1, … at random in the cell.
inline Configuration scatteredCharges(const Cell& cell, std::size_t count, std::uint64_t seed = 7) {
    Random random(seed);
    Configuration configuration{cell};
    for (std::size_t index = 0; index < count; ++index) {
        configuration.positions.push_back(cell.toCartesian(random.inUnitCube()));
        configuration.charges.push_back(index % 2 == 0 ? -1 : 1);
    }
    return configuration;
}

/// The distance to the nearest image, by trying them all.
inline double distanceByTrial(const Cell& cell, const Vec3& offset, int reach = 3) {
    double shortest = norm(offset);
    for (int a = -reach; a <= reach; ++a)
        for (int b = -reach; b <= reach; ++b)
            for (int c = -reach; c <= reach; ++c)
                shortest = std::min(shortest, norm(offset + cell.displacement({1.0 * a, 1.0 * b, 1.0 * c})));
    return shortest;
}

} // namespace p3m::test
