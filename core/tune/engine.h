#pragma once

#include "core/mesh/method.h"

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace p3m {

enum class Engine { lammps, espresso, gromacs, openmm };
inline constexpr std::array allEngines{Engine::lammps, Engine::espresso, Engine::gromacs, Engine::openmm};

/// "lammps" for options and files, and "LAMMPS" for people.
std::string_view nameOf(Engine engine);
std::string_view titleOf(Engine engine);
Engine parseEngine(std::string_view name);

/// What an engine runs as it is told, in one cell.
struct EngineLimits {
    std::vector<Scheme> schemes; ///< the first is its default; empty if it refuses the cell
    bool canInterlace = false;
    Influence influence = Influence::standard;
    int lowestOrder = 1;
    int highestOrder = 12;
    double longestCutoff = 0;
};

EngineLimits limitsOf(Engine engine, const Cell& cell);

/// The next count from `points` on that the engine keeps on one axis at this order.
int nextAcceptedMeshCount(Engine engine, int points, int order);

/// The closest method that the engine runs unchanged, with the influence function that it uses.
/// Throws an InputError if it refuses the cell.
Method nearestAccepted(Engine engine, const Method& method, const Cell& cell);

/// A sentence for each setting that the engine would refuse or silently change, with the nearest that works.
std::vector<std::string> objectionsOf(Engine engine, const Method& method, const Cell& cell);

/// Throws an InputError with the objections, if there are any.
void requireAccepted(Engine engine, const Method& method, const Cell& cell);

} // namespace p3m
