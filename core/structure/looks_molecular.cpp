#include "core/structure/looks_molecular.h"

#include "core/structure/nearest_charges.h"
#include "core/system/random.h"

#include <algorithm>

namespace p3m {
namespace {

/// Takes the most distances that lie within 8% of each other out of an ascending list, and counts them.
std::size_t takeSharpestPeak(std::vector<double>& distances) {
    std::span<double> peak;
    for (auto first = distances.begin(); first != distances.end(); ++first)
        if (const std::span near(first, std::upper_bound(first, distances.end(), 1.08 * *first));
            near.size() > peak.size())
            peak = near;
    if (peak.size() < 6) // two pairs may well agree by chance
        return 0;
    const auto start = distances.begin() + (peak.data() - distances.data());
    distances.erase(start, start + std::ssize(peak));
    return peak.size();
}

} // namespace

bool looksMolecular(const Configuration& configuration) {
    // In units of the spacing, O–H is 0.46 in water and C–H 0.52 in a protein, but Si–O is 0.66 in silica.
    // Of random charges, 3% count as shells, and a quarter fall into the three best peaks.
    constexpr double longestBond = 0.58;
    constexpr double furthestShell = 0.2;
    constexpr int peaks = 3;
    constexpr std::size_t neighbours = 16;
    constexpr std::size_t fewestCharges = 6;
    const Configuration charged =
        chargedPart({configuration.cell, configuration.positions, configuration.charges});
    if (charged.size() < fewestCharges)
        return false;
    const double radius = 2 * std::cbrt(charged.cell.volume() / static_cast<double>(charged.size()));
    const NeighbourGrid grid(charged, radius);
    const std::size_t sampled = std::min<std::size_t>(charged.size(), 1000);
    Random random(1);
    std::size_t partnered = 0;
    std::vector<double> bonds;
    for (std::size_t draw = 0; draw < sampled; ++draw) {
        const std::vector<Vec3> around = nearestCharges(
            grid, sampled < charged.size() ? random.below(charged.size()) : draw, neighbours, radius);
        const double nearest = around.empty() ? radius : norm(around.front());
        const double spacing = localSpacing(around, neighbours, radius);
        if (nearest <= furthestShell * spacing)
            ++partnered;
        else if (nearest < longestBond * spacing)
            bonds.push_back(nearest);
    }
    std::ranges::sort(bonds);
    for (int peak = 0; peak < peaks; ++peak)
        partnered += takeSharpestPeak(bonds);
    return 2 * partnered > sampled;
}

} // namespace p3m
