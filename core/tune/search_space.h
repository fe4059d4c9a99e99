#pragma once

#include "core/engines/acceptance.h"
#include "core/estimate/ensemble.h"
#include "core/support/limits.h"
#include "core/tune/cost.h"

#include <algorithm>
#include <optional>

namespace p3m {

/// What tuning may choose from. A setting that has a value is locked.
struct SearchSpace {
    Ensemble ensemble;
    Scheme scheme = Scheme::ik;
    bool interlaced = false;
    Influence influence = Influence::standard;
    std::optional<Engine> engine; ///< only what it accepts is chosen
    std::optional<MeshSize> mesh;
    std::optional<int> order;
    std::optional<double> cutoff;
    std::optional<double> alpha;
    std::optional<double> cutoffLimit = {}; ///< for a free cutoff that must also fit other cells
    double cutoffFloor = 0;        ///< for a free cutoff that must not cut Lennard-Jones forces short
    std::optional<Slab> slab = {}; ///< it is chosen beforehand: see withChosenGap()
    int lowestOrder = 1;           ///< these four narrow what the engine accepts
    int highestOrder = limits::order;
    bool hasOnlyEvenOrders = false;
    MeshSize leastMesh{1, 1, 1};

    /// These costs, with the weights of the engine if there is one.
    CostModel priced(const CostModel& costs) const { return engine ? costs.forEngine(*engine) : costs; }
    Cell meshCell() const { return meshCellOf(ensemble.cell, {.slab = slab}); }

    Method methodWith(const MeshSize& points, int assignmentOrder, double radius) const {
        return {points,
                assignmentOrder,
                radius,
                scheme,
                interlaced,
                influence,
                engine ? recordOf(*engine).meshOrigin : MeshOrigin::cellCorner,
                slab};
    }
    bool operator==(const SearchSpace&) const = default;
};

/// Throws an InputError if a locked setting is impossible, or the engine objects to it.
void requireValid(const SearchSpace& space);

/// Ascending.
std::vector<int> ordersOf(const SearchSpace& space);
/// The fewest points along c that the engine takes for the slab; 1 without either.
int fewestLayersOf(const SearchSpace& space, int order);
/// From coarse to fine: about evenly spaced along all axes, with counts that FFTs are fast at.
std::vector<MeshSize> meshesOf(const SearchSpace& space, int order);
/// Half the narrowest width, or the engine's limit if that is less. A locked cutoff is neither shortened
/// nor lengthened, here or below.
double longestCutoffOf(const SearchSpace& space);
/// Half the distance between neighbours: below it, pairs cost nothing worth saving.
double shortestCutoffOf(const SearchSpace& space);
/// The bound on hα: 1.5, beyond which LAMMPS changes its influence function and no cheap setting lies. A
/// locked mesh may need more.
double highestSpacingTimesAlphaOf(const SearchSpace& space);
/// The engine's bound on α·cutoff. A locked α is the user's own choice, and has none.
double highestAlphaTimesCutoffOf(const SearchSpace& space);
/// Within both bounds, also once it is rounded to four digits.
double highestAlphaOf(const SearchSpace& space, const MeshSize& mesh, double cutoff);

/// Within the range where logarithms are finite. What is not a number counts as a huge error.
inline double boundedError(double error) {
    return std::isnan(error) ? 1e150 : std::clamp(error, 1e-150, 1e150);
}

} // namespace p3m
