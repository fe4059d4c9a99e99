#pragma once

#include "core/estimate/ensemble.h"
#include "core/estimate/quantity_error.h"

namespace p3m {

/// The error that the cutoff causes in the energy or the pressure of random charges. It is exact, for any net
/// charge and any cutoff; its source file has the formulas.
ErrorStatistics realSpaceStatistics(const Ensemble& ensemble, Quantity quantity, double cutoff, double alpha,
                                    CutoffShift potential = CutoffShift::truncated);

} // namespace p3m
