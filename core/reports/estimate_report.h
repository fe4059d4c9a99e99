#pragma once

#include "core/engines/export.h"
#include "core/tune/setting.h"
#include "core/workbench/case.h"

namespace p3m {

/// The errors of the energy or the pressure for random charges, in EstimateReport::targetUnit().
struct QuantityEstimate {
    std::optional<QuantityObstacle> obstacle; ///< why there is no formula. The rest is empty then.
    std::vector<QuantityPoint> curve;         ///< along the report's
    QuantityPoint optimum;
    QuantityPoint chosen;
};

/// The force errors of the charges as they lie: see estimateSnapshot(). Each total includes `layers`.
struct SnapshotCurve {
    std::vector<SnapshotPoint> curve; ///< along the report's
    SnapshotPoint chosen;
    std::optional<OperatingPoint> optimum;
    double layers = 0;
    bool guidesAdvice = false;             ///< see followsSnapshot()
    std::vector<std::string> reasons = {}; ///< whole sentences on why points have no value
};

/// The estimates for a scenario. Every force error in it is absolute: divide by divisor() to show it.
struct EstimateReport {
    Scenario scenario;
    SystemSummary system;
    Method method;
    std::vector<EstimatePoint> curve;
    std::vector<double> ewaldReciprocal; ///< along `curve`, if the scenario has a k cutoff
    OperatingPoint optimum;
    OperatingPoint crossing;
    EstimatePoint chosen; ///< at the scenario's α, or else at bestAlpha()
    ForceScale scale;
    Notes notes;                                   ///< the system's and the engine's objections included
    std::optional<QuantityEstimate> quantity = {}; ///< there unless the scenario is about the force
    std::optional<SnapshotCurve> snapshot = {};    ///< for the caller to add

    double divisor() const { return scenario.relative ? scale.force : 1; }
    /// That of the force. Empty if the target is about another quantity.
    std::optional<double> absoluteTarget() const {
        return scenario.target && scenario.quantity == Quantity::force
                   ? std::optional(*scenario.target * divisor())
                   : std::nullopt;
    }
    /// The unit of an error once divided: "kcal/mol/Å", or "relative to the rms force".
    std::string errorUnit() const;
    /// That of the scenario's quantity: errorUnit(), or such as "bar".
    std::string targetUnit() const;
    /// The quantity's optimum if the charges lie at random, since its bias holds for no others. Else the
    /// force's.
    double bestAlpha() const;
};

/// Those of its curve.
std::vector<double> alphasOf(const EstimateReport& report);

/// A range that shows both branches of the curve around this best α.
AlphaRange rangeAround(double bestAlpha, int count);

/// A live curve follows a slider. Where that saves time, as in a triclinic cell, it is good to only 1e-3.
enum class Pace { exact, live };

/// Computes the curve at `alphas`, or if that is empty along the scenario's range.
EstimateReport estimateOf(const Case& prepared, const ForceScale& scale, std::span<const double> alphas = {},
                          const Job& job = {}, Pace pace = Pace::exact);
/// The same for the one frame or seed that the scenario shows.
EstimateReport estimateScenario(Workbench& workbench, const Scenario& scenario,
                                std::span<const double> alphas = {}, const Job& job = {},
                                Pace pace = Pace::exact);

/// These costs as they are in the scenario's run, or else in its engine.
CostModel pricedFor(const Scenario& scenario, const SystemSummary& system, const CostModel& costs);
/// The estimate's own method and α.
Setting settingOf(const EstimateReport& estimate);
ExportRequest exportRequestOf(const EstimateReport& estimate, const Setting& setting);
/// The scenario with this method and α.
Scenario withSetting(Scenario scenario, const Setting& setting);

/// What the engine leaves out of its pressure for a net charge's background, in the unit of pressure.
double backgroundPressureOf(Engine engine, const SystemSummary& system, double alpha);
void noteBackgroundPressure(Engine engine, EstimateReport& report);
/// On a sample, and on charges in the same place.
void noteReference(const Reference& reference, Notes& notes);

} // namespace p3m
