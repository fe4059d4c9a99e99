#include "core/snapshot/probes.h"

#include "core/forces/real_space_sum.h"
#include "core/system/charge_sites.h"
#include "core/system/random.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>

namespace p3m::snapshot {
namespace {

/// What is drawn as one: a charge, or a site with its partners.
struct Candidate {
    std::uint32_t placeOnCurve;
    std::uint32_t particle;
    const ChargeSite* site;
    double squaredCharge;
};

/// The place along Morton's curve, on which points that follow each other are mostly near in space.
std::uint32_t mortonCode(const Vec3& fractional) {
    constexpr int bits = 10;
    std::uint32_t code = 0;
    for (int bit = bits - 1; bit >= 0; --bit)
        for (std::size_t axis = 0; axis < 3; ++axis)
            code = 2 * code + ((static_cast<std::uint32_t>(fractional[axis] * (1 << bits)) >> bit) & 1);
    return code;
}

std::vector<Candidate> candidatesAlongCurve(const Configuration& charged) {
    std::vector<const ChargeSite*> siteOf(charged.size());
    if (charged.molecules)
        for (const ChargeSite& site : charged.molecules->sites)
            siteOf[site.atom] = siteOf[site.partners[0]] = siteOf[site.partners[1]] = &site;
    std::vector<Candidate> candidates;
    for (std::uint32_t particle = 0; particle < charged.size(); ++particle) {
        const ChargeSite* const site = siteOf[particle];
        if (site && site->atom != particle)
            continue;
        double squaredCharge = squared(charged.charges[particle]);
        if (site)
            for (const std::uint32_t partner : site->partners)
                squaredCharge += squared(charged.charges[partner]);
        candidates.push_back({mortonCode(charged.cell.toWrappedFractional(charged.positions[particle])),
                              particle, site, squaredCharge});
    }
    std::ranges::stable_sort(candidates, {}, &Candidate::placeOnCurve);
    return candidates;
}

/// How many charges like it each candidate stands for: 0 unless it is drawn. The running sum of q² is cut
/// into equal steps, with one draw at random in each, since a fixed stride could fall in step with a lattice.
std::vector<double> drawnMultiples(const std::vector<Candidate>& candidates, std::size_t draws) {
    double step = 0;
    for (const Candidate& candidate : candidates)
        step += candidate.squaredCharge / static_cast<double>(draws);
    Random random(1);
    std::vector<double> multiples(candidates.size());
    std::size_t index = 0;
    double passed = 0;
    for (std::size_t draw = 0; draw < draws; ++draw) {
        const double point = step * (static_cast<double>(draw) + random.uniform());
        while (index + 1 < candidates.size() && passed + candidates[index].squaredCharge <= point)
            passed += candidates[index++].squaredCharge;
        multiples[index] += step / candidates[index].squaredCharge;
    }
    return multiples;
}

Probes probesAmong(const Configuration& charged, const std::vector<Candidate>& candidates, std::size_t size) {
    const std::vector<double> multiples =
        charged.size() <= size ? std::vector(candidates.size(), 1.0)
                               : drawnMultiples(candidates, size * candidates.size() / charged.size());
    const Cell& cell = charged.cell;
    Probes probes{{}, {}, {cell}};
    Molecules molecules;
    for (std::size_t index = 0; index < candidates.size(); ++index) {
        if (multiples[index] == 0)
            continue;
        const Candidate& candidate = candidates[index];
        const auto add = [&](std::size_t particle) {
            const Vec3 apart = cell.toFractional(charged.positions[particle]) -
                               cell.toFractional(charged.positions[candidate.particle]);
            const Vec3 image{std::round(apart.x), std::round(apart.y), std::round(apart.z)};
            probes.particles.push_back(particle);
            probes.weights.push_back(multiples[index] / static_cast<double>(charged.size()));
            probes.alone.positions.push_back(charged.positions[particle] - cell.displacement(image));
            probes.alone.charges.push_back(charged.charges[particle]);
            return static_cast<std::uint32_t>(probes.size() - 1);
        };
        const std::uint32_t atom = add(candidate.particle);
        if (const ChargeSite* const site = candidate.site)
            molecules.sites.push_back(
                {atom, {add(site->partners[0]), add(site->partners[1])}, site->partnerShare});
    }
    probes.alone.molecules = std::make_shared<Molecules>(std::move(molecules));
    return probes;
}

} // namespace

double Probes::meanSquare(std::vector<Vec3> forces) const {
    spreadSiteForces(alone, allIndices(size()), forces);
    double sum = 0;
    for (std::size_t probe = 0; probe < size(); ++probe)
        sum += weights[probe] * squaredNorm(forces[probe]);
    return sum;
}

std::vector<Probes> drawProbes(const Configuration& charged, std::span<const std::size_t> sizes) {
    const std::vector<Candidate> candidates = candidatesAlongCurve(charged);
    std::vector<Probes> samples;
    for (const std::size_t size : sizes)
        samples.push_back(probesAmong(charged, candidates, size));
    return samples;
}

} // namespace p3m::snapshot
