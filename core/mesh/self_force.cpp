// With analytic differentiation the force is the gradient of the mesh energy, (1/2V)·Σ_k G·|ρ(k)|². A unit
// charge at r has ρ(k) = Σ_m U_m·exp(−i·k_m·r), so its energy with itself depends on its place t between the
// mesh points (see the header), and it feels F = −∇E. By Parseval's theorem, with the reciprocal vectors b_i
// and the mesh counts M_i,
//     ⟨|F|²⟩ = ¼ Σ_d |2π Σ_i d_i·M_i·b_i|²·c_d².
// Interlacing moves t by ½ on every axis, which cancels the harmonics with odd d_x + d_y + d_z. With ik and
// finite differences, D is odd in k, so the terms of k and −k cancel and no self-force arises.
//
// On one axis, with x = kh/2π, U_m·U_{m+d} is (−1)^{Pd}·(sin πx/π)^{2P}/((x + m)(x + m + d))^P. For d ≠ 0,
// partial fractions turn its sum over m into
//     (−1)^{Pd}·U_0²·2·(−1)^P Σ_{n=1..⌊P/2⌋} binomial(2P − 2n − 1, P − 1)·(x/d)^{2P−2n}·Σ_m (x/(x + m))^{2n}.
// So d enters only through ⌊P/2⌋ powers of 1/d, and one pass over the modes gives the coefficients of all.
// The sums over d are then Bernoulli polynomials for E, and values of ζ for the mean square.
#include "core/mesh/self_force.h"

#include "core/support/special_functions.h"

#include <algorithm>
#include <bit>
#include <numbers>
#include <numeric>

namespace p3m {
namespace {

using Terms = SelfForceBasis::Terms;
using Plane = SelfForceBasis::Plane;
using Tensor = SelfForceBasis::Tensor;

constexpr double harmonicTurn = 2 * std::numbers::pi;

/// Term n ≥ 1 falls with the harmonic d as d to the minus this power.
int falloffOf(int order, std::size_t term) {
    return 2 * (order - static_cast<int>(term));
}

/// Σ_d d^weight · f_i(d)·f_j(d) over the harmonics of one parity, where f_0 is 1 at d = 0 only.
Plane gramMatrix(int order, std::size_t termCount, bool odd, int weight) {
    Plane gram{};
    gram[0][0] = !odd && weight == 0 ? 1 : 0;
    for (std::size_t i = 1; i < termCount; ++i) {
        for (std::size_t j = 1; j < termCount; ++j) {
            const int power = falloffOf(order, i) + falloffOf(order, j) - weight;
            gram[i][j] = 2 * integerPower(0.5, power) * hurwitzZeta(power, odd ? 0.5 : 1);
        }
    }
    return gram;
}

/// Applies the matrix to the first index and moves that to the end, so three calls treat every axis.
Tensor applyAndRotate(const Plane& matrix, const Tensor& tensor, std::size_t count) {
    Tensor result{};
    for (std::size_t j = 0; j < count; ++j)
        for (std::size_t k = 0; k < count; ++k)
            for (std::size_t i = 0; i < count; ++i)
                for (std::size_t inner = 0; inner < count; ++inner)
                    result[j][k][i] += matrix[i][inner] * tensor[inner][j][k];
    return result;
}

double innerProduct(const Tensor& a, const Tensor& b, std::size_t count) {
    double sum = 0;
    for (std::size_t i = 0; i < count; ++i)
        for (std::size_t j = 0; j < count; ++j)
            for (std::size_t k = 0; k < count; ++k)
                sum += a[i][j][k] * b[i][j][k];
    return sum;
}

} // namespace

SelfForceBasis::SelfForceBasis(const ModeAxes& axes, const std::array<std::vector<double>, 3>& weights,
                               int order)
    : termCount_(order / 2 + 1) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
        for (std::size_t node = 0; node < axes[axis].count; ++node) {
            const double x = axes[axis].x[node];
            const double scale = weights[axis][node] / axes[axis].inverseWindow[node];
            Terms terms{scale * (1 + axes[axis].moments[0][node].tail())};
            for (std::size_t term = 1; term < termCount_; ++term) {
                const int power = 2 * static_cast<int>(term);
                terms[term] = scale * (order % 2 == 0 ? 2 : -2) * binomial(2 * order - power - 1, order - 1) *
                              integerPower(x, 2 * order - power) * (1 + aliasSum(power, x).tail());
            }
            if (axis < 2)
                factors_[axis].push_back(terms);
            else
                for (std::size_t term = 0; term < termCount_; ++term)
                    rowFactors_[term].push_back(terms[term]);
        }
    }
    for (simd::AlignedDoubles& factors : rowFactors_)
        factors.resize(simd::padded(factors.size()));
}

P3M_KERNELS_BEGIN

void SelfForceBasis::addRow(std::size_t second, const ModeRow& row, double weight, Plane& plane) const {
    simd::run([&]<class Register>(Register) {
        for (std::size_t k = 0; k < termCount_; ++k) {
            typename Register::Pack sums{};
            for (std::size_t node = row.begin; node < row.end; node += Register::width)
                sums += Register::load(&row.influence[node]) * Register::load(&rowFactors_[k][node]);
            const double sum = weight * Register::sum(sums);
            for (std::size_t j = 0; j < termCount_; ++j)
                plane[j][k] += factors_[1][second][j] * sum;
        }
    });
}

P3M_KERNELS_END

void SelfForceBasis::addPlane(std::size_t first, const Plane& plane, Tensor& tensor) const {
    for (std::size_t i = 0; i < termCount_; ++i)
        for (std::size_t j = 0; j < termCount_; ++j)
            for (std::size_t k = 0; k < termCount_; ++k)
                tensor[i][j][k] += factors_[0][first][i] * plane[j][k];
}

void SelfForceBasis::symmetrise(Tensor& tensor) {
    for (std::size_t i = 0; i < mostTerms; ++i)
        for (std::size_t j = 0; j < i; ++j)
            for (std::size_t k = 0; k < mostTerms; ++k)
                tensor[i][j][k] = tensor[j][i][k] = std::midpoint(tensor[i][j][k], tensor[j][i][k]);
}

SelfForce::SelfForce(const Cell& cell, const MeshRules& rules, const Tensor& sums)
    : rules_(rules), termCount_(rules.order / 2 + 1), tensor_(sums) {
    for (Plane& plane : tensor_)
        for (Terms& terms : plane)
            for (double& value : terms)
                value /= cell.volume();
    for (std::size_t axis = 0; axis < 3; ++axis)
        periodSquared_[axis] = squared(harmonicTurn * rules.mesh[axis] / cell.width(axis));

    // Σ_{d≠0} exp(2πi·d·t)/d^s is a Bernoulli polynomial. These are its coefficients in (t − ½)².
    polynomials_[0][0] = 1;
    for (std::size_t term = 1; term < termCount_; ++term) {
        double cosineTerm = -2;
        for (int power = falloffOf(rules.order, term), index = 0; power >= 0; power -= 2, ++index) {
            const double eta = power == 0 ? 0.5 : (1 - integerPower(0.5, power - 1)) * hurwitzZeta(power);
            polynomials_[term][index] = cosineTerm * eta;
            cosineTerm *= -squared(harmonicTurn) / ((2 * index + 1) * (2 * index + 2));
        }
    }
}

double SelfForce::axisHarmonic(std::size_t axis, int harmonic) const {
    double sum = 0;
    for (std::size_t term = 1; term < termCount_; ++term)
        sum += tensor_[axis == 0 ? term : 0][axis == 1 ? term : 0][axis == 2 ? term : 0] /
               integerPower(harmonic, falloffOf(rules_.order, term));
    return sum;
}

double SelfForce::meanSquare() const {
    std::array<std::array<Plane, 2>, 2> grams; // by parity, then plain or differentiated
    for (const bool odd : {false, true})
        grams[odd ? 1 : 0] = {gramMatrix(rules_.order, termCount_, odd, 0),
                              gramMatrix(rules_.order, termCount_, odd, 2)};
    double sum = 0;
    for (unsigned parities = 0; parities < 8; ++parities) {
        if (rules_.interlaced && std::popcount(parities) % 2 == 1) // these cancel between the two meshes
            continue;
        for (std::size_t differentiated = 0; differentiated < 3; ++differentiated) {
            Tensor applied = tensor_;
            for (std::size_t axis = 0; axis < 3; ++axis)
                applied = applyAndRotate(grams[(parities >> axis) & 1U][axis == differentiated ? 1 : 0],
                                         applied, termCount_);
            sum += periodSquared_[differentiated] * innerProduct(tensor_, applied, termCount_);
        }
    }
    return sum / 4;
}

double SelfForce::potentialVariance() const {
    Plane gram = gramMatrix(rules_.order, termCount_, false, 0);
    const Plane oddGram = gramMatrix(rules_.order, termCount_, true, 0);
    for (std::size_t i = 0; i < termCount_; ++i)
        for (std::size_t j = 0; j < termCount_; ++j)
            gram[i][j] += oddGram[i][j];
    Tensor varying = tensor_;
    varying[0][0][0] = 0; // the mean
    Tensor applied = varying;
    for (std::size_t axis = 0; axis < 3; ++axis)
        applied = applyAndRotate(gram, applied, termCount_);
    return innerProduct(varying, applied, termCount_);
}

double SelfForce::keptMeanSquare() const {
    const SelfForceHandling handling = rules_.selfForce;
    if (handling == SelfForceHandling::kept)
        return meanSquare();
    if (handling != SelfForceHandling::axisHarmonicsSubtracted)
        return 0;
    double kept = meanSquare();
    for (std::size_t axis = 0; axis < 3; ++axis)
        for (int harmonic = rules_.interlaced ? 2 : 1; harmonic <= 2; ++harmonic)
            kept -= periodSquared_[axis] * squared(harmonic * axisHarmonic(axis, harmonic)) / 2;
    return std::max(kept, 0.0);
}

Vec3 SelfForce::subtractedGradient(const Vec3& fractions) const {
    const SelfForceHandling handling = rules_.selfForce;
    Vec3 gradient;
    if (handling == SelfForceHandling::axisHarmonicsSubtracted)
        for (std::size_t axis = 0; axis < 3; ++axis)
            for (const int harmonic : {1, 2})
                gradient[axis] -= harmonicTurn * harmonic * axisHarmonic(axis, harmonic) *
                                  std::sin(harmonicTurn * harmonic * fractions[axis]);
    if (handling != SelfForceHandling::subtracted)
        return gradient;

    std::array<Terms, 3> values{};
    std::array<Terms, 3> slopes{};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const double offset = fractions[axis] - 0.5;
        for (std::size_t term = 0; term < termCount_; ++term) {
            for (int index = rules_.order - 1; index >= 0; --index) {
                slopes[axis][term] = slopes[axis][term] * offset * offset + values[axis][term];
                values[axis][term] = values[axis][term] * offset * offset + polynomials_[term][index];
            }
            slopes[axis][term] *= 2 * offset;
        }
    }
    for (std::size_t i = 0; i < termCount_; ++i)
        for (std::size_t j = 0; j < termCount_; ++j)
            for (std::size_t k = 0; k < termCount_; ++k)
                gradient += tensor_[i][j][k] / 2 *
                            Vec3{slopes[0][i] * values[1][j] * values[2][k],
                                 values[0][i] * slopes[1][j] * values[2][k],
                                 values[0][i] * values[1][j] * slopes[2][k]};
    return gradient;
}

} // namespace p3m
