#include "core/effects/heating.h"

#include "core/effects/bodies.h"
#include "core/effects/energy_unit.h"
#include "core/effects/non_gradient.h"
#include "core/forces/neighbour_grid.h"
#include "core/forces/real_space_sum.h"
#include "core/system/random.h"

#include <algorithm>
#include <cmath>
#include <numbers>

// Energies are in kcal/mol here, lengths in Å, times in fs and masses in g/mol, unless they are "as given".
namespace p3m {
namespace {

/// One kcal/g in Å²/fs².
constexpr double speedSquaredOfUnitEnergy = 4.184e-4;

/// How long an atom feels the same mesh error. It is fitted to NVE runs of water and of molten salt.
double correlationTime(const Dynamics& dynamics, std::span<const std::size_t> charged) {
    constexpr double heaviestHydrogen = 4.5; // with mass moved to it from its partner
    const auto isHydrogen = [&](std::size_t atom) {
        return dynamics.masses[atom] > 0 && dynamics.masses[atom] < heaviestHydrogen;
    };
    return std::ranges::any_of(charged, isHydrogen) ? 7 : 30;
}

/// Σ (q_i·q_j)²·(1/m_i + 1/m_j)^(3/2) over the pairs within `width` of the cutoff, as given. A seeded sample
/// of the charges stands for a large system.
double pairsNearCutoff(const Configuration& whole, std::span<const std::size_t> charged, const Bodies& bodies,
                       const Method& method, double width, const Job& job) {
    Configuration charges{meshCellOf(whole.cell, method)};
    for (const std::size_t particle : charged) {
        charges.positions.push_back(whole.positions[particle]);
        charges.charges.push_back(whole.charges[particle]);
    }
    const double outer = method.cutoff + width;
    const double neighbours = checkedNeighbourCount(charges, 1, outer);
    const NeighbourGrid grid(charges, outer, job);
    const NeighbourGrid::Sorted& sorted = grid.sorted();
    std::vector<double> inverseMasses(charged.size());
    for (std::size_t index = 0; index < charged.size(); ++index)
        inverseMasses[grid.placeOf(index)] = bodies.inverseMassBehind(charged[index]);

    constexpr double mostPairs = 1e6;
    const std::size_t centres =
        std::min(charged.size(), static_cast<std::size_t>(std::clamp(mostPairs / neighbours, 1.0, 2000.0)));
    Random random(1);
    std::vector<NeighbourGrid::Run> runs;
    double sum = 0;
    for (std::size_t centre = 0; centre < centres; ++centre) {
        job.throwIfCancelled();
        const std::size_t place = centres < charged.size() ? random.below(charged.size()) : centre;
        grid.findRuns(place, runs);
        for (const NeighbourGrid::Run& run : runs)
            for (std::size_t other = run.begin; other < run.end; ++other) {
                const double distanceSquared =
                    squaredNorm(run.centre - Vec3{sorted.x[other], sorted.y[other], sorted.z[other]});
                if (distanceSquared < squared(method.cutoff - width) || distanceSquared >= squared(outer))
                    continue;
                const double inverseMass = inverseMasses[place] + inverseMasses[other];
                sum += squared(sorted.charge[place] * sorted.charge[other]) * inverseMass *
                       std::sqrt(inverseMass);
            }
    }
    return sum / 2 * static_cast<double>(charged.size()) / static_cast<double>(centres);
}

/// The real-space force between unit charges, as given.
double screenedForceAt(double distance, double alpha) {
    return std::erfc(alpha * distance) / squared(distance) +
           2 * std::numbers::inv_sqrtpi * alpha * std::exp(-squared(alpha * distance)) / distance;
}

} // namespace

std::optional<double> heatingOf(const Configuration& whole, const Dynamics& dynamics, UnitSystem units,
                                double prefactor, const Method& method, double alpha, double temperature,
                                const Job& job) {
    const std::optional<double> energyUnit = kilocaloriesPerMoleIn(units);
    const std::optional<double> nanometres = unitsOf(units).nanometres;
    if (!energyUnit || !nanometres || !hasMasses(whole, dynamics) || !dynamics.isAtomistic ||
        dynamics.isMinimisation || !(temperature > 0))
        return std::nullopt;
    requireValid(whole);
    requireValid(method, whole.cell);
    const double lengthUnit = 10 * *nanometres;
    const double forceUnit = prefactor * *energyUnit / lengthUnit;
    const double thermalEnergy = boltzmannConstant * temperature;
    const Bodies bodies(whole, dynamics);
    const std::vector<std::size_t> charged = chargedIndices(whole);

    double power = 0;
    if (!differentiatesAnalytically(method.scheme)) // whose force is the gradient of an energy
        power += correlationTime(dynamics, charged) * speedSquaredOfUnitEnergy * squared(forceUnit) *
                 nonGradientPower(whole, charged, bodies, method, alpha, job);
    if (dynamics.timeStep) {
        // A pair that crosses the cutoff at the speed v within a step errs in energy by up to f·v·Δt/2, at
        // random. Over all crossings, H = √(8/π)·Δt²/(48·w·kT)·Σ f²·σ³, with σ² = kT·(1/m_i + 1/m_j).
        const double width = std::min(0.25, method.cutoff * lengthUnit / 4);
        power += std::sqrt(8 / std::numbers::pi) * squared(*dynamics.timeStep) /
                 (48 * width * thermalEnergy) * squared(forceUnit * screenedForceAt(method.cutoff, alpha)) *
                 std::pow(thermalEnergy * speedSquaredOfUnitEnergy, 1.5) *
                 pairsNearCutoff(whole, charged, bodies, method, width / lengthUnit, job);
    }
    constexpr double femtosecondsInNanosecond = 1e6;
    const auto atoms = std::ranges::count_if(dynamics.masses, [](double mass) { return mass > 0; });
    return power * femtosecondsInNanosecond / (thermalEnergy * static_cast<double>(atoms));
}

} // namespace p3m
