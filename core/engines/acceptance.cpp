#include "core/engines/acceptance.h"

#include "core/support/input_error.h"
#include "core/support/limits.h"
#include "core/support/number_text.h"
#include "core/support/rounding.h"

#include <algorithm>
#include <cmath>

namespace p3m {
namespace {

/// Why the engine would run no method at all for this system.
std::optional<std::string> systemRefusalOf(Engine engine, const Method& method, const Cell& cell) {
    const std::string title(titleOf(engine));
    if (limitsOf(engine, cell).schemes.empty())
        return title + " takes only rectangular cells, and this one is triclinic.";
    if (method.slab && recordOf(engine).slab.schemes.empty())
        return title + " has no correction for a slab: its PME is periodic in all three directions.";
    return std::nullopt;
}

Scheme nearestEngineScheme(const std::vector<Scheme>& accepted, Scheme scheme) {
    if (std::ranges::find(accepted, scheme) != accepted.end())
        return scheme;
    const auto alike = std::ranges::find_if(accepted, [scheme](Scheme other) {
        return differentiatesAnalytically(other) == differentiatesAnalytically(scheme);
    });
    return alike == accepted.end() ? accepted.front() : *alike;
}

} // namespace

double halfLowestHeight(const Cell& cell) {
    if (cell.isOrthorhombic())
        return 0.5 * std::min({cell.edge(0), cell.edge(1), cell.edge(2)});
    const Cell upright(cell.shape());
    return 0.5 * std::min({upright.vector(0).x, upright.vector(1).y, upright.vector(2).z});
}

int fewestLayersOf(Engine engine, const Method& method) {
    if (!method.slab || !recordOf(engine).slab.stencilEndsInPadding)
        return 1;
    // The stencil of a charge at the top of the cell must end below the mesh's last layer.
    const double spacings = 0.5 * method.order + (method.interlaced ? 1.5 : 1);
    const double layers = std::ceil(spacings / (1 - 1 / method.slab->factor) - 1e-9);
    return static_cast<int>(std::min(layers, 1.0 * limits::meshPerAxis));
}

bool refusesSystem(Engine engine, const Method& method, const Cell& cell) {
    return systemRefusalOf(engine, method, cell).has_value();
}

Method nearestAccepted(Engine engine, const Method& method, const Cell& cell) {
    if (const auto refusal = systemRefusalOf(engine, method, cell))
        throw InputError(*refusal);
    const EngineLimits accepted = limitsOf(engine, meshCellOf(cell, method));
    const SlabRules& slabRules = recordOf(engine).slab;
    Method nearest = method;
    nearest.scheme = nearestEngineScheme(method.slab ? slabRules.schemes : accepted.schemes, method.scheme);
    if (method.slab)
        nearest.slab = Slab{std::max(method.slab->factor, accepted.lowestSlabFactor),
                            slabRules.hasElc ? method.slab->elcWaveNumber : std::nullopt};
    nearest.interlaced = method.interlaced && accepted.canInterlace;
    nearest.influence = recordOf(engine).influence;
    nearest.meshOrigin = recordOf(engine).meshOrigin;
    nearest.order = std::clamp(method.order, accepted.lowestOrder, accepted.highestOrder);
    if (accepted.takesOnlyEvenOrders)
        nearest.order += nearest.order % 2;
    if (method.cutoff > accepted.longestCutoff)
        nearest.cutoff = roundedDown(accepted.longestCutoff, 4);
    nearest.mesh[2] = std::max(nearest.mesh[2], fewestLayersOf(engine, nearest));
    if (const auto alsoTakes = recordOf(engine).alsoTakesMesh;
        alsoTakes != nullptr && alsoTakes(nearest.mesh))
        return nearest;
    for (int& points : nearest.mesh)
        points = nextAcceptedMeshCount(engine, points, nearest.order);
    return nearest;
}

std::vector<std::string> objectionsOf(Engine engine, const Method& method, const Cell& cell) {
    if (const auto refusal = systemRefusalOf(engine, method, cell))
        return {*refusal};
    const EngineLimits accepted = limitsOf(engine, cell);
    const Method nearest = nearestAccepted(engine, method, cell);
    const bool cellNarrowsChoice = accepted.schemes != limitsOf(engine, Cell()).schemes;
    const std::string inThisCell = cellNarrowsChoice ? " in a triclinic cell" : "";

    std::vector<std::string> objections;
    const auto object = [&](const std::string& fault, const std::string& remedy) {
        objections.push_back(std::string(titleOf(engine)) + " " + fault + ": " + remedy + ".");
    };
    if (nearest.scheme != method.scheme)
        object("does not run the scheme " + std::string(nameOf(method.scheme)) +
                   (method.slab ? " soundly for a slab" : inThisCell),
               "use " + std::string(nameOf(nearest.scheme)));
    else if (nearest.influence != method.influence)
        object("does not use the " + std::string(nameOf(method.influence)) + " influence function",
               "use its own");
    if (nearest.interlaced != method.interlaced)
        object("cannot interlace" + inThisCell, "use one mesh");
    if (nearest.order != method.order) {
        const std::string orders = accepted.lowestOrder == accepted.highestOrder
                                       ? "only order " + std::to_string(accepted.lowestOrder)
                                       : (accepted.takesOnlyEvenOrders ? "even orders " : "orders ") +
                                             std::to_string(accepted.lowestOrder) + " to " +
                                             std::to_string(accepted.highestOrder);
        object("takes " + orders + ", not " + std::to_string(method.order),
               "use order " + std::to_string(nearest.order));
    }
    if (method.slab && nearest.slab) {
        if (nearest.slab->factor != method.slab->factor)
            object("needs a slab factor above 1", "use " + formatNumber(nearest.slab->factor) + " or more");
        if (nearest.slab->elcWaveNumber != method.slab->elcWaveNumber)
            object("has no layer correction (ELC)", "leave it out, and widen the gap");
    }
    if (nearest.mesh != method.mesh)
        object(method.mesh[2] < fewestLayersOf(engine, nearest)
                   ? "needs room for a charge's stencil in the padding above the cell"
                   : recordOf(engine).meshRule(nearest.order),
               "use mesh " + formatMeshSize(nearest.mesh) + " in place of " + formatMeshSize(method.mesh));
    if (nearest.cutoff != method.cutoff)
        object("refuses the cutoff " + formatNumber(method.cutoff, 6) + ", which is too long for the cell",
               "use cutoff " + formatNumber(nearest.cutoff, 4));
    return objections;
}

std::optional<std::string> pairKernelWarningOf(Engine engine, double alpha, double cutoff) {
    const double highest = recordOf(engine).highestAlphaTimesCutoff;
    if (alpha * cutoff <= 1.001 * highest) // α may have been rounded
        return std::nullopt;
    return "α·cutoff is " + formatNumber(alpha * cutoff) + ", but the usual pair kernel of " +
           std::string(titleOf(engine)) + " is precise only up to " + formatNumber(highest) +
           ". Beyond that its own error grows fast, and is not included: keep α at or below " +
           formatNumber(roundedDown(highest / cutoff, 3)) + ".";
}

void requireAccepted(Engine engine, const Method& method, const Cell& cell) {
    std::string message;
    for (const std::string& objection : objectionsOf(engine, method, cell))
        message += (message.empty() ? "" : " ") + objection;
    if (!message.empty())
        throw InputError(message);
}

} // namespace p3m
