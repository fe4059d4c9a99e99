#pragma once

#include "core/measure/reference.h"
#include "core/reports/estimate_report.h"
#include "core/reports/tuning_space.h"
#include "core/tune/search/tuner.h"

namespace p3m {

/// Which error must meet the target. For one system that followsSnapshot(), the estimate is the snapshot's.
/// The energy and the pressure of a system that hasStructure() are always measured.
enum class TuningBasis { estimated, measured };

/// What picks among the few best settings: the cost model, or timing them in the installed engine.
enum class Ranking { modelled, timed };

/// What tuning a scenario gave. Every force error in it is absolute.
struct TuningReport {
    EstimateReport estimate; ///< of the scenario with the best setting adopted; its warnings cover both
    Tuning tuning;
    double target = 0;               ///< of the scenario's quantity
    std::size_t measuredSystems = 0; ///< frames or seeds; 0 when tuned on the estimates
    std::size_t estimatedFrames = 0; ///< 0 when tuned on a measurement
    std::optional<KeptCutoff> keptCutoff = {};
    std::shared_ptr<const Reference> reference = {}; ///< of the first system, if that was measured

    /// One sentence on the best setting and what it delivers.
    std::string summary() const;
};

/// The estimate's own method and α.
Setting settingOf(const EstimateReport& estimate);

/// A target to start from, as the scenario would state it: 1e-4 of the force, or 1e-5 of the typical energy
/// or pressure, to the nearest power of ten.
double usualTargetOf(const EstimateReport& estimate);

/// The scenario with this method and α.
Scenario withSetting(Scenario scenario, const Setting& setting);

/// Tunes to the scenario's target, which must hold on each system of its SystemSeries. A relative target
/// is over the force of the first of them.
/// Throws an InputError without a target, or with the best error within reach if none meets it.
TuningReport tuneScenario(Workbench& workbench, const Scenario& scenario, TuningBasis basis,
                          const Job& job = {}, Ranking ranking = Ranking::modelled);

/// What is left of an absolute target beside the error that the engine of the scenario's run adds by itself.
double aimFor(double target, const Scenario& scenario, const SystemSummary& system);

/// Adds a warning if a target on the energy or the pressure is near what the engine's own arithmetic leaves.
void warnOfQuantityFloor(EstimateReport& estimate);

/// Throws the InputError for a target that is out of reach, in the estimate's unit and with what would help.
[[noreturn]] void refuseTarget(const OutOfReach& miss, const EstimateReport& estimate);

/// "mesh, cutoff", or "nothing".
std::string describe(const Locks& locks);
/// "1.2 ms": a modelled time.
std::string formatSeconds(double seconds);

} // namespace p3m
