#pragma once

#include "core/mesh/scheme.h"
#include "core/system/cell.h"

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace p3m {

/// Whose influence function G the mesh uses, with the habits that go with it. MeshRules spells them out.
enum class Influence {
    standard, ///< the scheme's own: the optimum, or for spme its B-spline moduli
    lammps,   ///< φU²/S², as in Amber too; ad then subtracts only two harmonics per axis of the self-force
    espresso, ///< φ/U², on a mesh shifted by half a spacing
    plain,    ///< φ itself, with no correction for the mesh
};
inline constexpr std::array allInfluences{Influence::standard, Influence::lammps, Influence::espresso,
                                          Influence::plain};

std::string_view nameOf(Scheme scheme);
std::string_view nameOf(Influence influence);
Scheme parseScheme(std::string_view name);
Influence parseInfluence(std::string_view name);

using MeshSize = std::array<int, 3>;

/// Reads and writes "32" or "32,36,90".
MeshSize parseMeshSize(std::string_view text);
std::string formatMeshSize(const MeshSize& mesh);
inline double pointCount(const MeshSize& mesh) {
    return 1.0 * mesh[0] * mesh[1] * mesh[2];
}

/// The largest spacing h: an edge over its mesh count.
double largestSpacing(const Cell& cell, const MeshSize& mesh);
/// The mesh with this many points along the longest edge, and no wider a spacing along the others.
MeshSize meshWithLongestAxis(const Cell& cell, int points);
/// The next count from `points` on with no prime factor beyond `largestPrime`.
int nextSmoothCount(int points, int largestPrime = 5);

/// Where mesh point 0 sits. Engines whose cell has no origin put it at the zero of the coordinates.
enum class MeshOrigin { cellCorner, zero, cellCentre };

/// How a system that is periodic in x and y only is summed as one that is periodic in z too: with vacuum
/// between the images, and Yeh and Berkowitz's dipole term. See docs/theory.md.
struct Slab {
    double factor = 3; ///< the mesh spans this many cell heights; at 1, the vacuum is in the cell already
    std::optional<double> elcWaveNumber = {}; ///< the layer correction (ELC) is added up to this |k|
    bool operator==(const Slab&) const = default;
};

/// Everything about a P3M calculation but α.
struct Method {
    MeshSize mesh{32, 32, 32};
    int order = 5;
    double cutoff = 4;
    Scheme scheme = Scheme::ik;
    bool interlaced = false;
    Influence influence = Influence::standard;
    MeshOrigin meshOrigin = MeshOrigin::cellCorner;
    std::optional<Slab> slab = {}; ///< periodic in all three directions without one
    bool operator==(const Method&) const = default;
};

/// The cell that the mesh spans, and so the one that gives its spacings: a slab's is padded along c.
Cell meshCellOf(const Cell& cell, const Method& method);

/// Throw an InputError that names the setting which is impossible.
void requireValid(const Method& method, const Cell& cell);
void requireValid(const Slab& slab, const Cell& cell);

/// "mesh 32, order 5, cutoff 4, ik", and then perhaps ", slab factor 1.5, ELC up to 2".
std::string describe(const Method& method);

} // namespace p3m
