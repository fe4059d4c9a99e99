#pragma once

#include "core/forces/neighbour_grid.h"

#include <cstddef>
#include <span>
#include <vector>

namespace p3m::snapshot {

/// Charges around a probe. Times `scale`, their positions and distances are in units of the outer radius that
/// was asked for.
struct Neighbours {
    std::span<const float> x;
    std::span<const float> y;
    std::span<const float> z;
    std::span<const float> distance;
    std::span<const float> charge;
    double scale = 1;

    std::size_t size() const { return charge.size(); }
    Vec3 position(std::size_t index) const { return scale * Vec3{x[index], y[index], z[index]}; }
};

/// The distances from `inner` up to, but without, `outer`.
struct Shell {
    double inner = 0;
    double outer = 0;
    bool withProbe = false; ///< the probe itself counts too, if the shell starts at 0
};

/// A probe and all other charges within a radius of it, periodic images included, sorted by distance.
/// The probe's own images are left out: they come in opposite pairs, whose forces cancel.
class NeighbourList {
public:
    NeighbourList() = default;
    /// The grid must be made for this radius.
    NeighbourList(const NeighbourGrid& grid, std::size_t particle, double radius);

    Neighbours within(const Shell& shell) const;
    std::size_t bytes() const { return sizeof(*this) + 5 * sizeof(float) * charge_.size(); }

private:
    double radius_ = 1; ///< the unit of the lengths below
    std::vector<float> x_;
    std::vector<float> y_;
    std::vector<float> z_;
    std::vector<float> distance_;
    std::vector<float> charge_;
};

} // namespace p3m::snapshot
