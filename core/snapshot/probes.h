#pragma once

#include "core/system/configuration.h"

#include <span>
#include <vector>

namespace p3m::snapshot {

/// A weighted sample of the charges that stands for all of them.
struct Probes {
    std::vector<std::size_t> particles;
    std::vector<double> weights;
    /// The probes by themselves, with their charge sites. No site is split across the cell's faces.
    Configuration alone;

    std::size_t size() const { return particles.size(); }
    /// From a force on each probe, the mean square over all charges of what their atoms feel.
    double meanSquare(std::vector<Vec3> forces) const;
};

/// One sample of about each size, spread evenly through space. A charge's chance goes with its square, as
/// does its share of the error. The three atoms of a ChargeSite are drawn together.
std::vector<Probes> drawProbes(const Configuration& charged, std::span<const std::size_t> sizes);

} // namespace p3m::snapshot
