#pragma once

#include "core/system/vec3.h"

#include <vector>

// The equations of M. Deserno and C. Holm, J. Chem. Phys. 109, 7694 (1998), as printed and in its symbols.
// They are slow, and are there to be read and to test the fast code against. Each names its equation.
// NOLINTBEGIN(readability-identifier-naming)
namespace p3m::paper {

/// Charges q at positions r in a cubic box of length L.
struct System {
    double L = 0;
    std::vector<double> q;
    std::vector<Vec3> r;
};

/// The vectors of ℤ³ whose components lie from `lowest` to `highest`.
std::vector<Vec3> integerVectors(int lowest, int highest);

Vec3 ewaldForce(const System& system, std::size_t i, double alpha, double rMax, double kMax, double epsilon);
Vec3 realSpaceForce(const System& system, std::size_t i, double alpha, double rMax);
Vec3 fourierSpaceForce(const System& system, std::size_t i, double alpha, double kMax);
Vec3 dipoleForce(const System& system, std::size_t i, double epsilon);

} // namespace p3m::paper
// NOLINTEND(readability-identifier-naming)
