#pragma once

#include "core/forces/virial.h"
#include "core/measure/comparison.h"
#include "core/reports/estimate_report.h"

namespace p3m {

/// The measured errors of the energy or the pressure, in EstimateReport::targetUnit().
struct QuantityValidation {
    std::optional<QuantityObstacle> obstacle; ///< why they cannot be measured. The rest is empty then.
    std::vector<QuantityMeasurement> curve;   ///< along ValidationReport::measured, over all systems
    std::vector<std::vector<QuantityMeasurement>> systems; ///< each one's own
    std::optional<QuantityMeasurement> atChosenAlpha;
    std::optional<QuantityMeasurement> best; ///< the point of `curve` with the lowest bound
    bool bestIsBracketed = false;            ///< it lies at neither end
    std::optional<Virial> virial;            ///< for the pressure: the first system's, if it has one
};

/// The estimates, with the errors measured against an Ewald sum. Every force error in it is absolute.
struct ValidationReport {
    /// Of the first system, but its curve is the rms over `systems`, at the measured α. Its notes cover
    /// both.
    EstimateReport estimate;
    std::vector<MeasuredPoint> measured; ///< the rms over `systems`
    std::vector<SystemMeasurement> systems;
    std::shared_ptr<const Reference> reference; ///< of the first system
    Inhomogeneity inhomogeneity{1, 1, 1};       ///< likewise
    Comparison comparison;
    /// At `estimate.chosen.alpha`, as the rms over `systems`. See validationOf().
    std::optional<MeasuredPoint> atChosenAlpha = {};
    std::optional<QuantityValidation> quantity = {}; ///< there unless the scenario is about the force
};

/// How a validation shows its results as they arrive. All are called from worker threads.
struct ValidationListener {
    PointListener onPoint; ///< for the first system's points
    /// With the report so far, whenever isPartialResultDue(). Only its estimate, `systems` and `measured` are
    /// set.
    std::function<void(const ValidationReport&)> onSystems;
    /// It runs beside the first measurement, so its own work fills the gaps that a thread has there.
    std::function<void(const EstimateReport&)> onEstimate = {};
};

/// Measures each system of the case at `alphas`, or if that is empty along the scenario's range. The α in use
/// is measured too, unless there are `alphas` and the scenario sets none. Relative errors are over the force
/// of the first system.
ValidationReport validationOf(const Case& prepared, std::span<const double> alphas = {}, const Job& job = {},
                              const ValidationListener& listener = {});

inline ValidationReport validateScenario(Workbench& workbench, const Scenario& scenario,
                                         std::span<const double> alphas = {}, const Job& job = {},
                                         const ValidationListener& listener = {}) {
    return validationOf(Case(workbench, scenario, job), alphas, job, listener);
}

/// The scenario with a small sample of its first system, if a first result should not wait for all of it.
/// At a live pace that is a few hundred charges at half as many α, which is good to a few per cent.
std::optional<Scenario> previewOf(Scenario scenario, const SystemSummary& system, Pace pace = Pace::exact);

} // namespace p3m
