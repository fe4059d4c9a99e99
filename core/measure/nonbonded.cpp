#include "core/measure/nonbonded.h"

#include "core/forces/exact_sum.h"
#include "core/forces/real_space_sum.h"
#include "core/structure/nearest_image.h"
#include "core/system/charge_sites.h"

#include <limits>

namespace p3m {
namespace {

/// Rounding a position by δ changes a pair's force by δ/d³, which for a shell near its core exceeds all that
/// remains once that force is taken away. So such a shell is moved onto its core, where the sum leaves the
/// pair out. That changes the other forces by d/s³ for a spacing s, and the two errors are equal at d⁴ =
/// δ·s³. Returns nothing if no charge has to move.
std::optional<Configuration> withTightPairsJoined(const Configuration& charged,
                                                  const Interaction& interaction, const Job& job) {
    const NearestImage nearest(cellOfNearestImages(charged, interaction));
    const double rounding = std::numeric_limits<double>::epsilon() * charged.cell.longestEdge();
    const double tight =
        std::pow(rounding * nearest.cell().volume() / static_cast<double>(charged.size()), 0.25);
    const double joinedAlready = 0.1 * coincidenceDistance(charged.cell);
    std::optional<Configuration> joined;
    for (const Exclusion& pair : charged.molecules->exclusions) {
        job.throwIfCancelled();
        const std::vector<Vec3>& positions = joined ? joined->positions : charged.positions;
        const Vec3 offset = nearest.of(positions[pair.first] - positions[pair.second]);
        if (const double distance = norm(offset);
            pair.keptShare != 0 || distance >= tight || distance < joinedAlready)
            continue;
        if (!joined)
            joined = charged;
        joined->positions[pair.second] += offset;
    }
    return joined;
}

/// How many charges each target stands for.
double weightOfTarget(const Reference& reference) {
    return static_cast<double>(reference.charged.size()) / static_cast<double>(reference.targets.size());
}

/// A sample's energy is extrapolated from half of each of its targets' pairs. The excluded energy is taken
/// from the same halves, so that their large scatter cancels.
void subtractExcludedPairs(const Reference& reference, const Configuration& summed, ForcesAndEnergy& sum,
                           const Job& job) {
    std::vector<Vec3*> forceOn(summed.size());
    for (std::size_t target = 0; target < reference.targets.size(); ++target)
        forceOn[reference.targets[target]] = &sum.forces[target];
    const NearestImage nearest(cellOfNearestImages(summed, reference.interaction));
    const double coincidence = coincidenceDistance(summed.cell);
    double excludedEnergy = 0;
    for (const Exclusion& pair : summed.molecules->exclusions) {
        job.throwIfCancelled();
        if (!forceOn[pair.first] && !forceOn[pair.second])
            continue;
        const Vec3 offset = nearest.of(summed.positions[pair.first] - summed.positions[pair.second]);
        const double distance = norm(offset);
        if (distance < coincidence)
            continue;
        const double energy = (1 - pair.keptShare) * reference.interaction.prefactor *
                              summed.charges[pair.first] * summed.charges[pair.second] / distance;
        for (const auto& [member, sign] : {std::pair(pair.first, 1.0), std::pair(pair.second, -1.0)})
            if (forceOn[member]) {
                *forceOn[member] -= sign * energy / squared(distance) * offset;
                excludedEnergy += energy / 2;
            }
    }
    sum.energy -= weightOfTarget(reference) * excludedEnergy;
}

ForcesAndEnergy sumWithJoinedPairs(const Reference& reference, const Configuration& joined, const Job& job) {
    const Summation summation = reference.residual ? Summation::onMesh : Summation::plain;
    EwaldResult exact =
        exactSum(joined, reference.interaction, {.targets = reference.targets, .summation = summation}, job);
    ForcesAndEnergy sum{std::move(exact.forces), exact.energy};
    subtractExcludedPairs(reference, joined, sum, job);
    for (std::size_t target = 0; target < reference.targets.size(); ++target) { // the work of moving back
        const std::size_t particle = reference.targets[target];
        sum.energy -=
            weightOfTarget(reference) *
            dot(sum.forces[target], reference.charged.positions[particle] - joined.positions[particle]);
    }
    return sum;
}

} // namespace

ForcesAndEnergy nonbondedSum(const Reference& reference, const Job& job) {
    ForcesAndEnergy sum;
    if (const std::optional<Configuration> joined =
            withTightPairsJoined(reference.charged, reference.interaction, job)) {
        sum = sumWithJoinedPairs(reference, *joined, job);
    } else {
        sum = {reference.forces, reference.energy};
        subtractExcludedPairs(reference, reference.charged, sum, job);
    }
    spreadSiteForces(reference.charged, reference.targets, sum.forces);
    return sum;
}

} // namespace p3m
