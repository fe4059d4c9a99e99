// Let t be what the cutoff drops from u = erfc(αr)/r: u beyond it, and within it 0, or u(r_c) for a shifted
// potential. With I₁ = ∫t d³r, I₂ = ∫t² d³r, and n running over the lattice vectors but 0, the energy has
//     bias     = (Σq² − (Σq)²)·I₁/2V − (Σq²/2) Σ_n t(n)
//     variance = ((Σq²)² − Σq⁴)/2V · [I₂ + Σ_n (t∗t)(n) − I₁²/V].
// For the pressure, take u + (2α/√π)·exp(−α²r²) in place of u, and divide the error by 3V.
#include "core/estimate/quantity_real_space.h"

#include "core/estimate/lattice_excess.h"
#include "core/support/number_text.h"

#include <boost/math/quadrature/gauss.hpp>

#include <algorithm>
#include <numbers>

namespace p3m {
namespace {

/// t(r): what the cutoff takes from the energy of two unit charges, or from the trace of their virial.
class DroppedPairTerm {
public:
    DroppedPairTerm(Quantity quantity, CutoffShift potential, double cutoff, double alpha)
        : ofVirial_(quantity == Quantity::pressure), cutoff_(cutoff), alpha_(alpha),
          shift_(!ofVirial_ && potential == CutoffShift::shifted ? std::erfc(alpha * cutoff) / cutoff : 0),
          momentAtCutoff_(tailMomentFrom(cutoff)) {}

    RadialFunction itself() const {
        return {[this](double distance) { return timesDistance(distance); }, integral(), cutoff_, 1, reach()};
    }

    /// The convolution t∗t.
    RadialFunction convolved() const {
        // Beyond two cutoffs, it falls as exp(−α²d²/2).
        return {[this](double distance) { return convolutionTimesDistance(distance); },
                squared(integral()),
                cutoff_,
                2,
                std::sqrt(4 * squared(cutoff_) + 2 * decay / squared(alpha_)),
                true};
    }

    /// I₁ = ∫t d³r.
    double integral() const {
        const double x = alpha_ * cutoff_;
        const double weight = ofVirial_ ? 3 : 1;
        return pi / squared(alpha_) * ((weight - 2 * x * x) * std::erfc(x) + 2 * weight * x * gaussian(x)) +
               sphereVolume() * shift_;
    }

    /// I₂ = ∫t² d³r.
    double squareIntegral() const {
        const double x = alpha_ * cutoff_;
        const double screened = std::erfc(x);
        const double doubled = std::erfc(std::numbers::sqrt2 * x) / std::sqrt(2 * pi);
        const double ofEnergy = 2 * screened * gaussian(x) - x * squared(screened) - 2 * doubled;
        const double forVirial = 2 * screened * gaussian(x) + x * squared(gaussian(x)) - 1.5 * doubled;
        return 4 * pi / alpha_ * (ofEnergy + (ofVirial_ ? forVirial : 0)) + sphereVolume() * squared(shift_);
    }

private:
    static constexpr double pi = std::numbers::pi;
    static constexpr double decay = 30; ///< terms are dropped once they have fallen by exp(−decay)

    static double gaussian(double x) { return std::numbers::inv_sqrtpi * std::exp(-x * x); }
    double sphereVolume() const { return 4 * pi / 3 * cutoff_ * squared(cutoff_); }
    double reach() const { return std::sqrt(squared(cutoff_) + decay / squared(alpha_)); }

    double timesDistance(double distance) const {
        const double x = alpha_ * distance;
        return distance < justBelow(cutoff_) ? shift_ * distance
                                             : std::erfc(x) + (ofVirial_ ? 2 * x * gaussian(x) : 0);
    }

    double tailMomentFrom(double distance) const {
        const double x = alpha_ * distance;
        return ((ofVirial_ ? 2 : 1) * gaussian(x) - x * std::erfc(x)) / alpha_;
    }

    /// T = ∫ r·t dr from this distance on.
    double momentFrom(double distance) const {
        return distance < cutoff_ ? momentAtCutoff_ + shift_ * (squared(cutoff_) - squared(distance)) / 2
                                  : tailMomentFrom(distance);
    }

    /// d·(t∗t)(d) = 2π ∫ r·t(r)·[T(|d − r|) − T(d + r)] dr, piece by smooth piece.
    double convolutionTimesDistance(double d) const {
        const double start = shift_ > 0 ? 0 : cutoff_;
        const double end = reach();
        std::array edges{start, cutoff_, std::abs(d - cutoff_), d + cutoff_, end};
        for (double& edge : edges)
            edge = std::clamp(edge, start, end);
        std::ranges::sort(edges);
        const auto integrand = [&](double r) {
            return timesDistance(r) * (momentFrom(std::abs(d - r)) - momentFrom(d + r));
        };
        double sum = 0;
        for (std::size_t edge = 1; edge < edges.size(); ++edge)
            if (edges[edge] > edges[edge - 1])
                sum += boost::math::quadrature::gauss<double, 25>::integrate(integrand, edges[edge - 1],
                                                                             edges[edge]);
        return 2 * pi * sum;
    }

    bool ofVirial_;
    double cutoff_;
    double alpha_;
    double shift_; ///< t within the cutoff
    double momentAtCutoff_;
};

} // namespace

ErrorStatistics realSpaceStatistics(const Ensemble& ensemble, Quantity quantity, double cutoff, double alpha,
                                    CutoffShift potential) {
    requirePositive(cutoff, "The cutoff");
    requirePositive(alpha, "α");
    const Cell cell = ensemble.cell.reduced();
    const ChargeSums& charges = ensemble.charges;

    const DroppedPairTerm term(quantity, potential, cutoff, alpha);
    const double bias = -(charges.squares * latticeExcess(cell, term.itself()) +
                          squared(charges.net) * term.integral() / cell.volume()) /
                        2;

    // As α → 0 the variance tends to a limit, but it is a difference of terms that grow as 1/α. So a smaller
    // α is raised to one at which that difference still has its digits.
    const double smallestAlpha = 1e-3 / std::max(cutoff, cell.longestEdge());
    const DroppedPairTerm varying(quantity, potential, cutoff, std::max(alpha, smallestAlpha));
    const double pairVariance =
        (varying.squareIntegral() + latticeExcess(cell, varying.convolved())) / cell.volume();
    const double variance = (squared(charges.squares) - charges.fourthPowers) / 2 * pairVariance;

    const double factor = ensemble.prefactor * sumToQuantity(quantity, ensemble.cell);
    return {factor * bias, factor * std::sqrt(std::max(variance, 0.0))};
}

} // namespace p3m
