#include "core/workbench/scenario_edits.h"

#include "core/support/limits.h"
#include "core/workbench/resolved_method.h"

#include <algorithm>
#include <cmath>

namespace p3m {
namespace {

/// The count follows from the spacing in the plane alone, so that many small changes do not add up.
void fitMeshAlongC(GivenMethod& method, const Cell& meshCell) {
    if (!method.mesh)
        return;
    MeshSize& mesh = *method.mesh;
    const double spacing = std::max(meshCell.edge(0) / mesh[0], meshCell.edge(1) / mesh[1]);
    const double halfCount = std::ceil(0.5 * meshCell.edge(2) / spacing - 1e-9);
    mesh[2] = 2 * nextSmoothCount(static_cast<int>(std::clamp(halfCount, 2.0, 0.5 * limits::meshPerAxis)));
    if (method.engine)
        mesh[2] = nextAcceptedMeshCount(*method.engine, mesh[2], method.order.value_or(Method{}.order));
}

} // namespace

Scenario withQuantity(Scenario scenario, Quantity quantity) {
    if (scenario.quantity != quantity) {
        scenario.quantity = quantity;
        scenario.target.reset();
        scenario.relative = false;
    }
    return scenario;
}

Scenario asSlab(Scenario scenario, const SystemSummary& system, std::optional<double> factor) {
    scenario.system.periodicity = Periodicity::xy;
    scenario.method.slabFactor = factor;
    scenario.locks.slab = scenario.locks.slab && factor;
    requireValid(scenario);
    Ensemble ensemble = system.ensemble;
    if (system.snapshot)
        ensemble.height = system.snapshot->filledHeight;
    else if (!ensemble.height && !hasStructure(scenario.system))
        ensemble.height = ensemble.cell.edge(2);
    if (ensemble.height)
        fitMeshAlongC(scenario.method, meshCellOf(ensemble.cell, resolveMethod(scenario.method, ensemble)));
    else
        scenario.method.mesh.reset(); // the gap is not known until the charges are placed
    return scenario;
}

Scenario asPeriodic(Scenario scenario, const SystemSummary& system) {
    scenario.system.periodicity = Periodicity::xyz;
    scenario.method.slabFactor.reset();
    scenario.method.elcWaveNumber.reset();
    scenario.locks.slab = false;
    fitMeshAlongC(scenario.method, system.ensemble.cell);
    return scenario;
}

std::pair<Ensemble, Method> paddedAndPeriodic(Ensemble ensemble, Method method) {
    ensemble.cell = meshCellOf(ensemble.cell, method);
    ensemble.height.reset();
    method.slab.reset();
    return {ensemble, method};
}

} // namespace p3m
