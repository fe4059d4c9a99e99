#include "core/engines/espresso/writer.h"

#include <algorithm>

namespace p3m::engines::espresso {
namespace {

EngineLimits limitsIn(const Cell& cell) {
    return {.schemes = cell.isOrthorhombic() ? std::vector{Scheme::ik} : std::vector<Scheme>{},
            .highestOrder = 7,
            .longestCutoff = halfLowestHeight(cell)};
}

int nextMeshCount(int points, int order) {
    return (std::max(points, order + 1) + 1) / 2 * 2;
}

std::string meshRule(int /*order*/) {
    return "needs even mesh counts above the order";
}

} // namespace

extern const EngineRecord record{
    .name = "espresso",
    .title = "ESPResSo",
    .influence = Influence::espresso,
    .meshOrigin = MeshOrigin::zero,
    .limitsIn = limitsIn,
    .nextMeshCount = nextMeshCount,
    .meshRule = meshRule,
    .write = write,
    .usualAccuracy =
        "ESPResSo has no default. Its accuracy is the absolute rms force error, and scripts commonly "
        "ask for 1e-3 or 1e-4 in reduced units.",
    .slab = {.schemes = {Scheme::ik}, .hasElc = true},
};

} // namespace p3m::engines::espresso
