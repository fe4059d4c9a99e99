#include "core/mesh/influence.h"

#include "core/mesh/mode_kernel.h"
#include "core/support/number_text.h"

namespace p3m {

double influenceAt(const Cell& cell, const Method& method, double alpha, const std::array<int, 3>& mode) {
    requireValid(method, cell);
    requirePositive(alpha, "α");
    const auto axisAt = [&](std::size_t axis) {
        return ModeAxis(cell, method, axis, std::array{std::remainder(mode[axis], method.mesh[axis])});
    };
    const ModeAxes axes{axisAt(0), axisAt(1), axisAt(2)};
    ModeRow row(axes);
    constexpr double toUnderflow = 740;
    const double decay = std::min(toUnderflow, 80 + 50 / squared(alpha * largestSpacing(cell, method.mesh)));
    return ModeKernel(cell, method, axes, alpha, decay).evaluate(0, 0, row) ? row.influence[0] : 0;
}

} // namespace p3m
