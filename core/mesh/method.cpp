#include "core/mesh/method.h"

#include "core/mesh/slab_geometry.h"
#include "core/support/limits.h"
#include "core/support/names.h"

#include <algorithm>

namespace p3m {
namespace {

void requireValidMesh(const MeshSize& mesh) {
    for (const int points : mesh)
        if (points < 1 || points > limits::meshPerAxis)
            throw InputError("The mesh must have from 1 to " + std::to_string(limits::meshPerAxis) +
                             " points per axis, not " + std::to_string(points) + ".");
}

} // namespace

std::string_view nameOf(Scheme scheme) {
    return recordOf(scheme).name;
}

std::string_view nameOf(Influence influence) {
    constexpr std::array names{"standard", "lammps", "espresso", "plain"};
    return names.at(static_cast<std::size_t>(influence));
}

Scheme parseScheme(std::string_view name) {
    return choiceNamed(name, allSchemes, "scheme");
}

Influence parseInfluence(std::string_view name) {
    return choiceNamed(name, allInfluences, "influence function");
}

MeshSize parseMeshSize(std::string_view text) {
    const auto fields = splitAt(text, ',');
    if (fields.size() != 1 && fields.size() != 3)
        throw InputError("The mesh takes one count or three, such as 32 or 32,36,90, not " + inQuotes(text) +
                         ".");
    MeshSize mesh{};
    for (std::size_t axis = 0; axis < 3; ++axis)
        mesh[axis] = requireInteger(fields[fields.size() == 1 ? 0 : axis], "The mesh");
    requireValidMesh(mesh);
    return mesh;
}

std::string formatMeshSize(const MeshSize& mesh) {
    if (mesh[0] == mesh[1] && mesh[0] == mesh[2])
        return std::to_string(mesh[0]);
    return std::to_string(mesh[0]) + "," + std::to_string(mesh[1]) + "," + std::to_string(mesh[2]);
}

double largestSpacing(const Cell& cell, const MeshSize& mesh) {
    return std::max({cell.edge(0) / mesh[0], cell.edge(1) / mesh[1], cell.edge(2) / mesh[2]});
}

MeshSize meshWithLongestAxis(const Cell& cell, int points) {
    MeshSize mesh{};
    // Two edges that differ only by a file's rounding should get the same number of points, hence the slack.
    for (std::size_t axis = 0; axis < 3; ++axis)
        mesh[axis] =
            std::max(1, static_cast<int>(std::ceil(points * cell.edge(axis) / cell.longestEdge() - 0.01)));
    return mesh;
}

int nextSmoothCount(int points, int largestPrime) {
    for (points = std::max(points, 1);; ++points) {
        int rest = points;
        for (int factor = 2; factor <= std::max(largestPrime, 2); ++factor)
            while (rest % factor == 0)
                rest /= factor;
        if (rest == 1)
            return points;
    }
}

Cell meshCellOf(const Cell& cell, const Method& method) {
    return method.slab ? withHeight(cell, method.slab->factor * cell.edge(2)) : cell;
}

void requireValid(const Slab& slab, const Cell& cell) {
    requireUpright(cell);
    if (!(slab.factor >= 1))
        throw InputError("The slab factor must be 1 or more, not " + formatNumber(slab.factor, 6) + ".");
    if (slab.factor * cell.edge(2) > limits::cellAspect * std::min(cell.width(0), cell.width(1)))
        throw InputError("The slab factor " + formatNumber(slab.factor, 6) + " makes the cell over " +
                         formatNumber(limits::cellAspect) + " times as tall as it is wide.");
    if (slab.elcWaveNumber)
        requirePositive(*slab.elcWaveNumber, "The ELC wave number");
}

void requireValid(const Method& method, const Cell& cell) {
    requireValidMesh(method.mesh);
    if (method.slab)
        requireValid(*method.slab, cell);
    if (method.order < 1 || method.order > limits::order)
        throw InputError("The order must be from 1 to " + std::to_string(limits::order) + ", not " +
                         std::to_string(method.order) + ".");
    if (method.order < lowestOrder(method.scheme))
        throw InputError("The scheme " + std::string(nameOf(method.scheme)) + " needs order " +
                         std::to_string(lowestOrder(method.scheme)) +
                         " or more, since it differentiates the assignment function.");
    if (recordOf(method.scheme).influence != InfluenceFormula::optimal &&
        method.influence != Influence::standard && method.influence != Influence::lammps)
        throw InputError("The scheme " + std::string(nameOf(method.scheme)) +
                         " has its own influence function, and cannot use " +
                         inQuotes(nameOf(method.influence)) + ".");
    requirePositive(method.cutoff, "The cutoff");
    const double longest = limits::cutoffInCellWidths * meshCellOf(cell, method).narrowestWidth();
    if (method.cutoff > longest)
        throw InputError("The cutoff " + formatNumber(method.cutoff, 6) + " is past the limit of " +
                         formatNumber(limits::cutoffInCellWidths) + " cell widths, " +
                         formatNumber(longest, 6) + ".");
}

std::string describe(const Method& method) {
    std::string text = "mesh " + formatMeshSize(method.mesh) + ", order " + std::to_string(method.order) +
                       ", cutoff " + formatNumber(method.cutoff, 4) + ", " +
                       std::string(nameOf(method.scheme));
    if (method.interlaced)
        text += " interlaced";
    if (method.influence != Influence::standard)
        text += " (" + std::string(nameOf(method.influence)) + " influence function)";
    if (method.slab) {
        text += ", slab factor " + formatNumber(method.slab->factor, 4);
        if (method.slab->elcWaveNumber)
            text += ", ELC up to " + formatNumber(*method.slab->elcWaveNumber, 4);
    }
    return text;
}

} // namespace p3m
