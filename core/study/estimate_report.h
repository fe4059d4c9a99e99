#pragma once

#include "core/study/workbench.h"

namespace p3m {

/// What a relative error is relative to.
struct ForceScale {
    double force = 1;
    bool isRmsForce = false; ///< else it is the force between typical neighbours

    /// "the rms force" or "the force between typical neighbours".
    std::string_view label() const;
};

/// The reference's rms force; without a reference, or where its forces vanish, that between neighbours.
ForceScale forceScaleOf(const Ensemble& ensemble, const Reference* reference);

/// The estimates for a scenario. Every error in it is absolute: divide by divisor() to show it.
struct EstimateReport {
    Scenario scenario;
    SystemSummary system;
    Method method;
    std::vector<EstimatePoint> curve;
    std::vector<double> ewaldReciprocal; ///< along `curve`, if the scenario has a k cutoff
    OperatingPoint optimum;
    OperatingPoint crossing;
    EstimatePoint chosen; ///< at the scenario's α, or else at the optimum
    ForceScale scale;
    std::vector<std::string> warnings; ///< the system's and the engine's objections included

    double divisor() const { return scenario.relative ? scale.force : 1; }
    /// The unit of an error once divided: "kcal/mol/Å", or "relative to the rms force".
    std::string errorUnit() const;
};

/// A range that shows both branches of the curve around this best α.
AlphaRange rangeAround(double bestAlpha, int count);

/// Computes the curve at `alphas`, or if that is empty along the scenario's range. It never waits for an
/// Ewald sum: the scale is the rms force only if the workbench already knows the reference.
EstimateReport estimateScenario(Workbench& workbench, const Scenario& scenario,
                                std::span<const double> alphas = {}, const Job& job = {});

} // namespace p3m
