#pragma once

#include "core/scenario/scenario.h"
#include "core/workbench/inspection.h"

// Changes to a scenario that touch more than one of its values.
namespace p3m {

/// Another quantity has another unit, so the target goes. Only the force's error can be relative.
Scenario withQuantity(Scenario scenario, Quantity quantity);

/// The scenario as a slab with this factor, or without one a gap that suits its width. A given mesh keeps its
/// points in the plane, and gets as fine a spacing along c. `system` is the scenario's, as a slab or not.
Scenario asSlab(Scenario scenario, const SystemSummary& system, std::optional<double> factor);

/// The reverse: periodic in all three directions.
Scenario asPeriodic(Scenario scenario, const SystemSummary& system);

/// The same charges all over the cell that the mesh spans, and a method without its Slab: what the mesh
/// itself sees. Both are unchanged unless the method is for a slab.
std::pair<Ensemble, Method> paddedAndPeriodic(Ensemble ensemble, Method method);

} // namespace p3m
