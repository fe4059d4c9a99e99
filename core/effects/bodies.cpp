#include "core/effects/bodies.h"

#include <algorithm>
#include <map>
#include <numeric>

namespace p3m {
namespace {

/// The same positions, but the atom of each ChargeSite is back in its own place.
std::vector<Vec3> atomPositions(const Configuration& whole, const NearestImage& nearest) {
    std::vector<Vec3> positions = whole.positions;
    if (!whole.molecules)
        return positions;
    for (const auto& [atom, partners, share] : whole.molecules->sites)
        if (share != 0.5)
            for (const std::uint32_t partner : partners)
                positions[atom] -=
                    share / (1 - 2 * share) * nearest.of(whole.positions[partner] - whole.positions[atom]);
    return positions;
}

double sumOfProducts(const std::vector<double>& first, const std::vector<double>& second) {
    return std::inner_product(first.begin(), first.end(), second.begin(), 0.0);
}

} // namespace

bool hasMasses(const Configuration& whole, const Dynamics& dynamics) {
    return dynamics.masses.size() == whole.size() &&
           std::ranges::any_of(dynamics.masses, [](double mass) { return mass > 0; });
}

std::vector<std::size_t> chargedIndices(const Configuration& whole) {
    std::vector<std::size_t> charged;
    for (std::size_t particle = 0; particle < whole.size(); ++particle)
        if (whole.charges[particle] != 0)
            charged.push_back(particle);
    return charged;
}

Bodies::Bodies(const Configuration& whole, const Dynamics& dynamics) {
    inverseMasses_.reserve(whole.size());
    for (const double mass : dynamics.masses)
        inverseMasses_.push_back(mass > 0 ? 1 / mass : 0);
    const NearestImage nearest(whole.cell);
    findVirtualSites(whole, nearest);

    const std::vector<Vec3> positions = atomPositions(whole, nearest);
    rods_.reserve(dynamics.constraints.size());
    for (const Bond& ends : dynamics.constraints) {
        const Vec3 span = nearest.of(positions.at(ends[0]) - positions.at(ends[1]));
        if (squaredNorm(span) * (inverseMasses_[ends[0]] + inverseMasses_[ends[1]]) > 0)
            rods_.push_back({ends, span});
    }
}

// A site never interacts with the atoms that carry it, so they are the nearest of those that it excludes.
void Bodies::findVirtualSites(const Configuration& whole, const NearestImage& nearest) {
    if (!whole.molecules)
        return;
    std::map<std::uint32_t, std::vector<std::uint32_t>> partners;
    for (const Exclusion& pair : whole.molecules->exclusions)
        for (const auto& [site, atom] : {Bond{pair.first, pair.second}, Bond{pair.second, pair.first}})
            if (inverseMasses_[site] == 0 && inverseMasses_[atom] > 0 && whole.charges[site] != 0)
                partners[site].push_back(atom);

    virtualSites_.reserve(partners.size());
    for (auto& entry : partners) {
        const std::uint32_t site = entry.first;
        std::vector<std::uint32_t>& atoms = entry.second;
        const auto between = [&](std::uint32_t from, std::uint32_t to) {
            return nearest.of(whole.positions[to] - whole.positions[from]);
        };
        std::ranges::stable_sort(atoms, {},
                                 [&](std::uint32_t atom) { return squaredNorm(between(site, atom)); });
        atoms.resize(3, std::uint32_t{atoms.front()});
        const Vec3 offset = between(atoms[0], site);
        const Vec3 first = between(atoms[0], atoms[1]);
        const Vec3 second = between(atoms[0], atoms[2]);
        const Vec3 normal = cross(first, second);
        Vec3 weights;
        if (squaredNorm(normal) > 1e-2 * squaredNorm(first) * squaredNorm(second))
            weights = Vec3{dot(cross(offset, second), normal), dot(cross(first, offset), normal),
                           dot(offset, normal)} /
                      squaredNorm(normal);
        else if (squaredNorm(first) > 0) // the atoms lie on a line
            weights.x = dot(offset, first) / squaredNorm(first);
        virtualSites_.push_back({site, {atoms[0], atoms[1], atoms[2]}, {first, second}, weights});
    }
}

double Bodies::inverseMassBehind(std::size_t particle) const {
    if (inverseMasses_[particle] > 0)
        return inverseMasses_[particle];
    const auto found = std::ranges::lower_bound(virtualSites_, particle, {}, &VirtualSite::site);
    return found != virtualSites_.end() && found->site == particle ? inverseMasses_[found->atoms[0]] : 0;
}

double Bodies::freeShare() const {
    const auto atoms = std::ranges::count_if(inverseMasses_, [](double inverse) { return inverse > 0; });
    return std::max(0.0, 1 - static_cast<double>(rods_.size()) / (3 * static_cast<double>(atoms)));
}

double Bodies::spreadVirtualSites(std::span<Vec3> forces) const {
    double virial = 0;
    for (const auto& [site, atoms, arms, weights] : virtualSites_) {
        const Vec3 force = forces[site];
        const Vec3 first = weights.x * force + weights.z * cross(arms[1], force);
        const Vec3 second = weights.y * force + weights.z * cross(force, arms[0]);
        forces[site] = {};
        forces[atoms[0]] += force - first - second;
        forces[atoms[1]] += first;
        forces[atoms[2]] += second;
        virial += weights.z * dot(cross(arms[0], arms[1]), force);
    }
    return virial;
}

void Bodies::stretchRates(std::span<const Vec3> forces, std::span<double> rates) const {
    for (std::size_t rod = 0; rod < rods_.size(); ++rod) {
        const auto [first, second] = rods_[rod].ends;
        rates[rod] = dot(rods_[rod].span,
                         inverseMasses_[first] * forces[first] - inverseMasses_[second] * forces[second]);
    }
}

void Bodies::addRodForces(std::span<const double> multipliers, double factor, std::span<Vec3> forces) const {
    for (std::size_t rod = 0; rod < rods_.size(); ++rod) {
        const Vec3 force = factor * multipliers[rod] * rods_[rod].span;
        forces[rods_[rod].ends[0]] += force;
        forces[rods_[rod].ends[1]] -= force;
    }
}

// Conjugate gradients, scaled by the diagonal. Clusters that are alike share their eigenvalues, so water
// takes three steps, and a protein with all its bonds held a few dozen.
double Bodies::constrain(std::span<Vec3> forces, const Job& job) const {
    constexpr int mostSteps = 300;
    constexpr double tolerance = 1e-6;
    const std::size_t count = rods_.size();
    if (count == 0)
        return 0;
    std::vector<double> multipliers(count);
    std::vector<double> residual(count);
    std::vector<double> scaled(count);
    std::vector<double> direction(count);
    std::vector<double> response(count);
    std::vector<Vec3> trial(forces.size());
    const auto scaleResidual = [&] {
        for (std::size_t rod = 0; rod < count; ++rod) {
            const auto& [ends, span] = rods_[rod];
            scaled[rod] =
                residual[rod] / (squaredNorm(span) * (inverseMasses_[ends[0]] + inverseMasses_[ends[1]]));
        }
        return sumOfProducts(residual, scaled);
    };

    stretchRates(forces, residual);
    double size = scaleResidual();
    const double enough = squared(tolerance) * size;
    direction = scaled;
    for (int step = 0; step < mostSteps && size > enough; ++step) {
        job.throwIfCancelled();
        std::ranges::fill(trial, Vec3{});
        addRodForces(direction, 1, trial);
        stretchRates(trial, response);
        const double curvature = sumOfProducts(direction, response);
        if (!(curvature > 0))
            break;
        for (std::size_t rod = 0; rod < count; ++rod) {
            multipliers[rod] += size / curvature * direction[rod];
            residual[rod] -= size / curvature * response[rod];
        }
        const double newSize = scaleResidual();
        for (std::size_t rod = 0; rod < count; ++rod)
            direction[rod] = scaled[rod] + newSize / size * direction[rod];
        size = newSize;
    }

    addRodForces(multipliers, -1, forces);
    double virial = 0;
    for (std::size_t rod = 0; rod < count; ++rod)
        virial -= multipliers[rod] * squaredNorm(rods_[rod].span);
    return virial;
}

} // namespace p3m
