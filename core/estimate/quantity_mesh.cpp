// With φ_m = φ(k_m), τ = S − U_0² and e = G·U_0² − φ_0, the last two taken from the aliases' tails so that
// they keep their digits, the energy has
//     bias     = (Σq²/2V) Σ_k [e + G·τ − Σ_{m≠0} φ_m]
//     variance = ((Σq²)² − Σq⁴)/2V² · Σ_k [e² + G²·τ·(2U_0² + τ) + Σ_{m≠0} φ_m·(φ_m − 2G·U_m²)]
//                + (Σq⁴/4) Σ_{d≠0} c_d².
// The bias is the error in each charge's energy with its own images. The last term is how that energy varies
// between mesh points, with the harmonics c_d of core/mesh/self_force.h. For the pressure, multiply G and
// each φ_m by 1 − k²/2α² at its own k, and divide the error by 3V.
#include "core/estimate/quantity_mesh.h"

#include "core/estimate/mode_quadrature.h"
#include "core/mesh/self_force.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <numbers>

namespace p3m {
namespace {

/// The sums over modes in the bias and in the variance of the pairs.
struct EnergyModeSums {
    double bias = 0;
    double variance = 0;
};

/// What the aliases beyond this wave number add, as an integral. The mesh passes none of them.
EnergyModeSums farAliasSums(double radius, double volume, double alpha, double slope) {
    constexpr double pi = std::numbers::pi;
    // ∫ k^n·exp(−k²/w²) dk from the radius on, for n = −2, 0 and 2.
    const auto moments = [radius](double w) {
        const double atRadius = std::exp(-squared(radius / w));
        const double zeroth = w * std::sqrt(pi) / 2 * std::erfc(radius / w);
        return std::array{atRadius / radius - 2 * zeroth / (w * w), zeroth,
                          w * w / 2 * (zeroth + radius * atRadius)};
    };
    const auto once = moments(2 * alpha);
    const auto twice = moments(std::numbers::sqrt2 * alpha);
    return {-2 * volume / pi * (once[1] - slope * once[2]),
            8 * volume * (twice[0] - 2 * slope * twice[1] + squared(slope) * twice[2])};
}

} // namespace

P3M_KERNELS_BEGIN

struct MeshStatistics::Plan {
    Plan(const Ensemble& forEnsemble, const MeshRules& forRules, Quantity forQuantity,
         Precision withPrecision, const std::array<AxisRule, 3>& nodes)
        : ensemble(forEnsemble), rules(forRules), quantity(forQuantity), precision(withPrecision),
          factor(ensemble.prefactor * sumToQuantity(quantity, ensemble.cell)),
          axes{ModeAxis(ensemble.cell, rules, 0, nodes[0].indices),
               ModeAxis(ensemble.cell, rules, 1, nodes[1].indices),
               ModeAxis(ensemble.cell, rules, 2, nodes[2].indices)},
          weights{nodes[0].weights, nodes[1].weights, nodes[2].weights},
          selfBasis(axes, weights, rules.order) {}

    /// One row's sums. It leaves G·(1 − slope·k²) in the row, which is what a charge's self-potential needs.
    EnergyModeSums sumRow(std::size_t first, std::size_t second, double slope, const PotentialTails& tails,
                          ModeRow& row) const {
        const ModeAxis& third = axes[2];
        const Vec3 base = axes[0].x[first] * axes[0].period + axes[1].x[second] * axes[1].period;
        const Vec3 period = third.period;
        const AliasSum plane = axes[0].moments[0][first] * axes[1].moments[0][second];
        double* const influence = row.influence.data();
        double bias = 0;
        double variance = 0;
#pragma omp simd reduction(+ : bias, variance)
        for (std::size_t node = row.begin; node < row.end; ++node) {
            const double strain = 1 - slope * squaredNorm(base + third.x[node] * period);
            const double error = strain * row.potentialError[node];
            const double passed = strain * row.potential[node] + error;    // G·U_0²
            const double leaked = (plane * third.moments[0][node]).tail(); // S/U_0² − 1
            bias += weights[2][node] * (error + passed * leaked - tails.plain[node]);
            variance += weights[2][node] * (squared(error) + squared(passed) * leaked * (2 + leaked) +
                                            tails.squares[node] - 2 * passed * tails.windowed[node]);
            influence[node] *= strain;
        }
        return {bias, variance};
    }

    ErrorStatistics at(double alpha, const Job& job) const {
        const Cell& cell = ensemble.cell;
        const double slope = quantity == Quantity::pressure ? 0.5 / squared(alpha) : 0;
        const ModeKernel kernel(cell, rules, axes, alpha,
                                truncationForEnergyErrors(cell, rules, alpha, precision));
        EnergyModeSums sums;
        if (alpha > largestAliasAlpha(cell, rules.mesh))
            sums = farAliasSums(kernel.aliasRadius(), cell.volume(), alpha, slope);
        ModeRow row(axes);
        PotentialTails tails(axes);
        const RowSymmetry symmetry(cell, rules.mesh);
        SelfForceBasis::Tensor tensor{};
        for (std::size_t first = 0; first < axes[0].count; ++first) {
            SelfForceBasis::Plane plane{};
            for (std::size_t second = 0; second < axes[1].count; ++second) {
                job.throwIfCancelled();
                const double copies = symmetry.copiesOf(axes[0].x[first], axes[1].x[second]);
                if (copies == 0 || !kernel.evaluate(first, second, row))
                    continue;
                kernel.sumPotentialTails(first, second, slope, tails);
                const double weight = copies * weights[0][first] * weights[1][second];
                simd::run([&](auto) {
                    const EnergyModeSums ofRow = sumRow(first, second, slope, tails, row);
                    sums.bias += weight * ofRow.bias;
                    sums.variance += weight * ofRow.variance;
                });
                selfBasis.addRow(second, row, copies, plane);
            }
            selfBasis.addPlane(first, plane, tensor);
        }
        if (symmetry.swapsAxes())
            SelfForceBasis::symmetrise(tensor);
        const ChargeSums& charges = ensemble.charges;
        const double variance =
            (squared(charges.squares) - charges.fourthPowers) / 2 * sums.variance / squared(cell.volume()) +
            charges.fourthPowers / 4 * SelfForce(cell, rules, tensor).potentialVariance();
        return {factor * charges.squares / 2 * sums.bias / cell.volume(),
                factor * std::sqrt(std::max(variance, 0.0))};
    }

    Ensemble ensemble;
    MeshRules rules;
    Quantity quantity;
    Precision precision;
    double factor;
    ModeAxes axes;
    std::array<std::vector<double>, 3> weights;
    SelfForceBasis selfBasis;
};

P3M_KERNELS_END

MeshStatistics::MeshStatistics(const Ensemble& ensemble, const Method& method, Quantity quantity,
                               Precision precision) {
    requireNo(obstacleToEstimate(method));
    Method meshPart = method;
    meshPart.cutoff = ensemble.cell.narrowestWidth();
    requireValid(meshPart, ensemble.cell);
    requireValid(ensemble.charges);
    requirePositive(ensemble.prefactor, "The Coulomb prefactor");
    const MeshRules rules(method);
    plan_ = std::make_shared<const Plan>(ensemble, rules, quantity, precision,
                                         modeRules(ensemble.cell, rules, precision));
}

ErrorStatistics MeshStatistics::at(double alpha, const Job& job) const {
    requirePositive(alpha, "α");
    return plan_->at(alpha, job);
}

double MeshStatistics::termCount(double alpha) const {
    const ModeAxes& axes = plan_->axes;
    const double aliasesPerAxis = 1 + 3 * alpha * largestSpacing(plan_->ensemble.cell, plan_->rules.mesh);
    return static_cast<double>(axes[0].count * axes[1].count * axes[2].count) * std::pow(aliasesPerAxis, 3);
}

} // namespace p3m
