#pragma once

#include "core/estimate/ensemble.h"
#include "core/mesh/method.h"

#include <optional>

namespace p3m {

/// The paper's c_m^(P) and a_m^(P) (Tables I and II), for 0 ≤ term < order.
double taylorCoefficient(int order, int term);
double errorCoefficient(int order, int term);

/// The paper's analytic estimate of the mesh error. It exists only for plain ik in an orthorhombic cell.
std::optional<double> analyticError(const Ensemble& ensemble, const Method& method, double alpha);

/// The series assumes that hα < 1 on every axis.
inline bool analyticInRange(const Cell& cell, const Method& method, double alpha) {
    return largestSpacing(cell, method.mesh) * alpha < 1;
}

} // namespace p3m
