#pragma once

#include "core/mesh/method.h"
#include "core/support/job.h"

#include <vector>

namespace p3m {

/// The mesh's error in the force between two unit charges, against their distance.
struct PairErrors {
    std::vector<double> distances; ///< the middles of equal steps, up to half the cell's narrowest width
    std::vector<double> errors;    ///< the rms over directions and over places relative to the mesh
    MeshSize mesh{};               ///< the one used: a large cell is replaced by a smaller one
};

/// Runs P3M and an Ewald sum, with a prefactor of 1. Neither the cutoff's error nor a self-force is part of
/// the result. A smaller cell keeps the spacing and the angles, and where 96 points allow it spans 12/α and
/// three cutoffs.
PairErrors measurePairErrors(const Cell& cell, const Method& method, double alpha, const Job& job = {});

} // namespace p3m
