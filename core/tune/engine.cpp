#include "core/tune/engine.h"

#include "core/support/limits.h"
#include "core/support/names.h"
#include "core/tune/rounding.h"

#include <algorithm>

namespace p3m {
namespace {

/// Half the shortest box vector, or less in a skewed box. The pair list must stay below it.
double longestGromacsCutoff(const Cell& cell) {
    const Cell upright(cell.shape());
    const double halfEdge = 0.5 * std::min({cell.edge(0), cell.edge(1), cell.edge(2)});
    const double oneShift =
        std::min(upright.vector(1).y - std::abs(upright.vector(2).y), upright.vector(2).z);
    return 0.999 * std::max(std::min(halfEdge, oneShift), 0.5 * cell.narrowestWidth());
}

/// Half the least diagonal element of the cell in its lower triangular form.
double halfLowestHeight(const Cell& cell) {
    if (cell.isOrthorhombic())
        return 0.5 * std::min({cell.edge(0), cell.edge(1), cell.edge(2)});
    const Cell upright(cell.shape());
    return 0.5 * std::min({upright.vector(0).x, upright.vector(1).y, upright.vector(2).z});
}

std::string engineMeshRule(Engine engine, int order) {
    switch (engine) {
    case Engine::lammps:
        return "silently raises a mesh count to a product of 2, 3 and 5";
    case Engine::espresso:
        return "needs even mesh counts above the order";
    case Engine::gromacs:
        return "needs at least " + std::to_string(2 * (order - 1)) + " mesh points per axis at order " +
               std::to_string(order);
    case Engine::openmm:
        return "may silently raise a mesh count to a product of 2, 3, 5 and 7, of at least 6";
    }
    return {};
}

std::string engineCellRefusal(Engine engine) {
    return std::string(titleOf(engine)) + " takes only rectangular cells, and this one is triclinic.";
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

std::string_view nameOf(Engine engine) {
    constexpr std::array names{"lammps", "espresso", "gromacs", "openmm"};
    return names.at(static_cast<std::size_t>(engine));
}

std::string_view titleOf(Engine engine) {
    constexpr std::array titles{"LAMMPS", "ESPResSo", "GROMACS", "OpenMM"};
    return titles.at(static_cast<std::size_t>(engine));
}

Engine parseEngine(std::string_view name) {
    return choiceNamed(name, allEngines, "engine");
}

EngineLimits limitsOf(Engine engine, const Cell& cell) {
    const bool rectangular = cell.isOrthorhombic();
    switch (engine) {
    case Engine::lammps:
        return {.schemes = rectangular ? std::vector{Scheme::ik, Scheme::ad} : std::vector{Scheme::ik},
                .canInterlace = rectangular,
                .influence = Influence::lammps,
                .lowestOrder = 2,
                .highestOrder = 7,
                .longestCutoff = limits::cutoffInCellWidths * cell.narrowestWidth()};
    case Engine::espresso:
        return {.schemes = rectangular ? std::vector{Scheme::ik} : std::vector<Scheme>{},
                .influence = Influence::espresso,
                .highestOrder = 7,
                .longestCutoff = halfLowestHeight(cell)};
    case Engine::gromacs:
        return {.schemes = {Scheme::spme}, .lowestOrder = 3, .longestCutoff = longestGromacsCutoff(cell)};
    case Engine::openmm:
        return {.schemes = {Scheme::spme},
                .lowestOrder = 5,
                .highestOrder = 5,
                .longestCutoff = halfLowestHeight(cell)};
    }
    return {};
}

int nextAcceptedMeshCount(Engine engine, int points, int order) {
    switch (engine) {
    case Engine::lammps:
        return nextSmoothCount(std::max(points, 2), 5);
    case Engine::espresso:
        return (std::max(points, order + 1) + 1) / 2 * 2;
    case Engine::gromacs:
        return std::max({points, 2 * (order - 1), 1});
    case Engine::openmm:
        return nextSmoothCount(std::max(points, 6), 7);
    }
    return points;
}

Method nearestAccepted(Engine engine, const Method& method, const Cell& cell) {
    const EngineLimits accepted = limitsOf(engine, cell);
    if (accepted.schemes.empty())
        throw InputError(engineCellRefusal(engine));
    Method nearest = method;
    nearest.scheme = nearestEngineScheme(accepted.schemes, method.scheme);
    nearest.interlaced = method.interlaced && accepted.canInterlace;
    nearest.influence = accepted.influence;
    nearest.order = std::clamp(method.order, accepted.lowestOrder, accepted.highestOrder);
    if (method.cutoff > accepted.longestCutoff)
        nearest.cutoff = roundedDown(accepted.longestCutoff, 4);
    for (int& points : nearest.mesh)
        points = nextAcceptedMeshCount(engine, points, nearest.order);
    return nearest;
}

std::vector<std::string> objectionsOf(Engine engine, const Method& method, const Cell& cell) {
    const EngineLimits accepted = limitsOf(engine, cell);
    if (accepted.schemes.empty())
        return {engineCellRefusal(engine)};
    const Method nearest = nearestAccepted(engine, method, cell);
    const std::string inThisCell =
        engine == Engine::lammps && !cell.isOrthorhombic() ? " in a triclinic cell" : "";

    std::vector<std::string> objections;
    const auto object = [&](const std::string& fault, const std::string& remedy) {
        objections.push_back(std::string(titleOf(engine)) + " " + fault + ": " + remedy + ".");
    };
    if (nearest.scheme != method.scheme)
        object("does not run the scheme " + std::string(nameOf(method.scheme)) + inThisCell,
               "use " + std::string(nameOf(nearest.scheme)));
    else if (nearest.influence != method.influence)
        object("does not use the " + std::string(nameOf(method.influence)) + " influence function",
               "use its own");
    if (nearest.interlaced != method.interlaced)
        object("cannot interlace" + inThisCell, "use one mesh");
    if (nearest.order != method.order) {
        const std::string orders = accepted.lowestOrder == accepted.highestOrder
                                       ? "only order " + std::to_string(accepted.lowestOrder)
                                       : "orders " + std::to_string(accepted.lowestOrder) + " to " +
                                             std::to_string(accepted.highestOrder);
        object("takes " + orders + ", not " + std::to_string(method.order),
               "use order " + std::to_string(nearest.order));
    }
    if (nearest.mesh != method.mesh)
        object(engineMeshRule(engine, nearest.order),
               "use mesh " + formatMeshSize(nearest.mesh) + " in place of " + formatMeshSize(method.mesh));
    if (nearest.cutoff != method.cutoff)
        object("refuses the cutoff " + formatNumber(method.cutoff, 6) + ", which reaches half the cell",
               "use cutoff " + formatNumber(nearest.cutoff, 4));
    return objections;
}

void requireAccepted(Engine engine, const Method& method, const Cell& cell) {
    std::string message;
    for (const std::string& objection : objectionsOf(engine, method, cell))
        message += (message.empty() ? "" : " ") + objection;
    if (!message.empty())
        throw InputError(message);
}

} // namespace p3m
