#include "core/reports/goal.h"

#include "core/reports/tuning_space.h"
#include "core/support/number_text.h"
#include "core/support/rounding.h"
#include "core/tune/judges/quantity_judge.h"

#include <cmath>

namespace p3m {
namespace {

double aimFor(double target, const Scenario& scenario, const SystemSummary& system) {
    const auto run = runFor(scenario, system);
    const double floor = run && scenario.quantity == Quantity::force
                             ? run->errorFloor * system.ensemble.prefactor / run->prefactor
                             : 0;
    if (floor >= target)
        throw InputError(
            "The target is out of reach. " + std::string(titleOf(run->engine)) +
            " subtracts excluded pairs with an erfc of its own, which here leaves an error of roughly " +
            formatNumber(floor, 1) + " " + std::string(unitsOf(system.units).force) + ", " +
            formatNumber(floor / target, 2) +
            " times the target. No mesh removes that, so raise the target.");
    // Where the floor takes nearly all, a finer mesh buys nothing, and the export warns of it.
    return target * std::sqrt(std::max(1 - squared(floor / target), 0.25));
}

} // namespace

Goal goalOf(const Case& prepared, const ForceScale& scale) {
    const Scenario& scenario = prepared.scenario();
    if (!scenario.target)
        throw InputError("Tuning needs --target, the rms " + std::string(nameOf(scenario.quantity)) +
                         " error to reach.");
    const double target = *scenario.target * (scenario.relative ? scale.force : 1);
    return {observableOf(scenario, prepared.system()), target, aimFor(target, scenario, prepared.system())};
}

void noteQuantityFloor(EstimateReport& estimate) {
    const Scenario& scenario = estimate.scenario;
    if (scenario.quantity == Quantity::force || !scenario.method.engine || !scenario.target)
        return;
    // A polynomial erfc, a table and floats each err by about 1e-7 of every pair's energy, and not at random.
    const double floor =
        3e-7 * typicalSizeOf(observableOf(scenario, estimate.system), estimate.system.ensemble);
    if (*scenario.target < 3 * floor)
        estimate.notes.push_back({NoteKind::quantityFloor,
                                  {floor},
                                  {std::string(titleOf(*scenario.method.engine)), estimate.targetUnit()}});
}

void refuseTarget(const OutOfReach& miss, const Case& prepared, const ForceScale& scale) {
    const EstimateReport estimate{
        .scenario = prepared.scenario(), .system = prepared.system(), .scale = scale};
    std::string remedy;
    if (miss.cause() == OutOfReach::Cause::imageLayers)
        remedy = estimate.scenario.locks.slab
                     ? " Raise the slab factor, or let tuning choose it with --slab auto."
                     : " The run cannot pad its cell, so make its box taller.";
    else if (miss.liesInSettings() && estimate.scenario.locks != Locks{})
        remedy = " Raise the target, or unlock a setting.";
    else if (miss.liesInSettings() && keptCutoffOf(estimate.scenario, estimate.system))
        remedy = " Raise the target, or let the cutoff move with --free-cutoff.";
    throw InputError("The target " + formatNumber(estimate.scenario.target.value_or(0)) +
                     " is out of reach. The best error within reach is " +
                     formatNumber(roundedUp(1.001 * miss.bestError() / estimate.divisor(), 2)) + " " +
                     estimate.targetUnit() + ", " + miss.causeInWords() + "." + remedy);
}

double usualTargetOf(const EstimateReport& estimate) {
    const Ensemble& ensemble = estimate.system.ensemble;
    const double size = estimate.quantity
                            ? 0.1 * typicalSizeOf(observableOf(estimate.scenario, estimate.system), ensemble)
                        : estimate.scenario.relative ? 1
                                                     : ensemble.neighbourForce();
    return rounded(1e-4 * std::pow(10.0, std::round(std::log10(size))), 1);
}

} // namespace p3m
