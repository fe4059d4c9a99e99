#pragma once

#include "core/estimate/quantity_mesh.h"
#include "core/estimate/quantity_real_space.h"

#include <span>
#include <vector>

namespace p3m {

/// The estimated error of the energy or the pressure at one α. A pressure is an energy over a volume: see
/// unitFactorOf().
struct QuantityPoint {
    double alpha = 0;
    ErrorStatistics real;
    ErrorStatistics mesh;

    ErrorStatistics total() const { return real + mesh; }
};

/// What ErrorCurve is for the force. It is about random charges: in a liquid the bias differs, even in sign.
/// The constructor refuses an impossible method, and one that has an obstacleToEstimate().
class QuantityCurve {
public:
    QuantityCurve(const Ensemble& ensemble, const Method& method, Quantity quantity,
                  Precision precision = Precision::standard, CutoffShift potential = CutoffShift::truncated);

    QuantityPoint at(double alpha, const Job& job = {}) const;
    /// Far faster than at() for each, when there are many.
    std::vector<QuantityPoint> along(std::span<const double> alphas, const Job& job = {}) const;
    /// The least rms of the total over all α. It may lie in a narrow dip, where the two biases cancel.
    QuantityPoint optimum(const Job& job = {}) const;

private:
    ErrorStatistics realAt(double alpha) const;
    std::vector<QuantityPoint> scanForOptimum(const Job& job) const;

    Ensemble ensemble_;
    Method method_;
    Quantity quantity_;
    Precision precision_;
    CutoffShift potential_;
    MeshStatistics mesh_;
};

} // namespace p3m
