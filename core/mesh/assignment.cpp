#include "core/mesh/assignment.h"

#include "core/mesh/spline.h"
#include "core/support/input_error.h"

namespace p3m {

AssignmentStencil assignmentStencil(int order, double position) {
    if (order < 1 || order > limits::order)
        throw InputError("There is no assignment function of order " + std::to_string(order) + ".");
    const StencilPlace place = stencilPlace(order, position);
    AssignmentStencil stencil{place.firstPoint};
    splineWeights(order, place.fraction, stencil.weights.data(), stencil.slopes.data());
    return stencil;
}

double assignmentFunction(int order, double distance) {
    if (!(std::abs(distance) <= order))
        return 0;
    const AssignmentStencil stencil = assignmentStencil(order, distance);
    const int point = -stencil.firstPoint;
    return point >= 0 && point < order ? stencil.weights.at(point) : 0;
}

} // namespace p3m
