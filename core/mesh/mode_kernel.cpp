#include "core/mesh/mode_kernel.h"

#include "core/support/input_error.h"
#include "core/support/number_text.h"
#include "core/support/simd.h"
#include "core/support/special_functions.h"

#include <algorithm>
#include <numbers>
#include <type_traits>

namespace p3m {

namespace {

/// ESPResSo sets G to 0 wherever D is, which is where all three indices are 0 or Nyquist. Those modes give no
/// force, so only the energy tells. An analytic gradient, as on a fine mesh, vanishes at no such mode.
bool dropsModesWithoutForce(const MeshRules& rules) {
    return rules.influence == InfluenceFormula::deconvolved && !rules.differentiatesAnalytically();
}

} // namespace

ModeRow::ModeRow(const ModeAxes& axes) {
    for (auto* values : {&influence, &error, &numeratorTail, &referenceTail, &denominatorTail,
                         &fewAliasesTail, &potentialError, &potential})
        values->resize(axes[2].x.size());
}

ModeKernel::ModeKernel(const Cell& cell, const MeshRules& rules, const ModeAxes& axes, double alpha,
                       const Truncation& truncation)
    : axes_(axes), rules_(rules), volume_(cell.volume()), alpha_(alpha), truncation_(truncation) {
    const auto radiusSquaredAt = [&](double gaussianAlpha) {
        // Terms are dropped relative to the largest. At small αL even that, the first mode of an axis, is far
        // down the Gaussian, so the decay counts from it.
        const double firstModes = squared(2 * std::numbers::pi / cell.narrowestWidth());
        const double variance = 2 * squared(gaussianAlpha);
        constexpr double underflow = 740;
        return std::min(firstModes + truncation.decay * variance, underflow * variance);
    };
    radiusSquared_ = radiusSquaredAt(std::min(alpha, largestAliasAlpha(cell, rules.mesh)));
    summedRadiusSquared_ = radiusSquaredAt(truncation.summedAlpha);
    for (std::size_t axis = 0; axis < 3; ++axis)
        extent_[axis] =
            std::sqrt(radiusSquared_) * cell.edge(axis) / (2 * std::numbers::pi * rules.mesh[axis]);
    if ((1 + 2 * extent_.x) * (1 + 2 * extent_.y) * (1 + 2 * extent_.z) > 2e6)
        throw InputError("α = " + formatNumber(alpha) + " is too large for so uneven a mesh: hα is " +
                         formatNumber(alpha * largestSpacing(cell, rules.mesh)) + " on its coarsest axis.");

    for (std::size_t axis = 0; axis < 3; ++axis) {
        aliasCount_[axis] = static_cast<int>(std::lround(extent_[axis])) + 1;
        windows_[axis].reserve((2 * aliasCount_[axis] + 1) * axes[axis].x.size());
        for (int alias = -aliasCount_[axis]; alias <= aliasCount_[axis]; ++alias)
            for (const double x : axes[axis].x)
                windows_[axis].push_back(alias == 0 ? 1 : integerPower(x / (x + alias), 2 * rules.order));
        if (rules.influence == InfluenceFormula::fewAliases && !rules.differentiatesAnalytically()) {
            // LAMMPS's rule, in PPPM::compute_gf_ik. In a skewed cell it adds the tilts to the spacing.
            const Vec3 edge = Cell(cell.shape()).vector(axis);
            const double spacing = std::abs(edge.x) / rules.mesh[0] + std::abs(edge.y) / rules.mesh[1] +
                                   std::abs(edge.z) / rules.mesh[2];
            const double count = spacing * alpha / std::numbers::pi * std::pow(-std::log(1e-7), 0.25);
            fewAliases_[axis] = static_cast<int>(std::min<double>(count, aliasCount_[axis]));
        }
    }
    for (auto block = axes[2].x.begin(); block != axes[2].x.end(); block += simd::lanes) {
        const auto [lowest, highest] = std::minmax_element(block, block + simd::lanes);
        blockSpans_.push_back({*lowest, *highest});
    }
    for (auto block = windows_[2].begin(); block != windows_[2].end(); block += simd::lanes)
        blockWindows_.push_back(*std::max_element(block, block + simd::lanes));
    for (std::size_t axis = 0; axis < 2; ++axis) {
        along_[axis] = dot(axes[axis].period, axes[2].period) / squaredNorm(axes[2].period);
        across_[axis] = axes[axis].period - along_[axis] * axes[2].period;
    }
    if (std::abs(along_[0]) * norm(axes[2].period) <= 1e-15 * norm(axes[0].period) &&
        std::abs(along_[1]) * norm(axes[2].period) <= 1e-15 * norm(axes[1].period)) {
        along_ = {};
        const double falloff = squaredNorm(axes[2].period) / (4 * squared(alpha));
        gaussians_.reserve(windows_[2].size());
        for (int alias = -aliasCount_[2]; alias <= aliasCount_[2]; ++alias)
            for (const double x : axes[2].x)
                gaussians_.push_back(simd::expNegative(falloff * squared(x + alias)));
    }
}

double ModeKernel::remainder() const {
    constexpr double pi = std::numbers::pi;
    if (alpha_ == truncation_.summedAlpha)
        return 0;
    // The integral of |R|² over all k at α less that at the summed α, without the mode k = 0.
    return volume_ * 8 * std::sqrt(pi / 2) * (alpha_ - truncation_.summedAlpha) -
           8 * pi * pi * (1 / squared(truncation_.summedAlpha) - 1 / squared(alpha_));
}

P3M_KERNELS_BEGIN

namespace {

/// Σ_m w_m·S_m less the central term's own part, where w sums to `weights` and U² to `windows`.
inline double denominatorTailOf(const MergedAliasSum& weights, const MergedAliasSum& windows) {
    return weights.central * windows.tail + weights.tail * (1 + windows.tail);
}

/// The same with interlacing, which cancels the aliases of the other parity in S_m.
inline double denominatorTailOf(const AliasSum& weights, const AliasSum& windows) {
    return weights.central * windows.even + weights.even * (1 + windows.even) + weights.odd * windows.odd;
}

template <class Sum>
Sum aliasSumAs(const AliasSum& sum) {
    if constexpr (std::is_same_v<Sum, AliasSum>)
        return sum;
    else
        return {sum.central, sum.tail()};
}

/// The moments of the third axis, by pointers that a loop can keep in registers.
template <class Sum>
struct MomentReader {
    explicit MomentReader(const ModeAxis::Moment& moment)
        : central(moment.central.data()), even(moment.even.data()), odd(moment.odd.data()) {}
    Sum operator[](std::size_t node) const { return aliasSumAs<Sum>({central[node], even[node], odd[node]}); }

    const double* central;
    const double* even;
    const double* odd;
};

/// Calls body(node) for the row's nodes, in whole SIMD blocks so that no scalar loop is left over.
template <class Body>
void forEachNode(const ModeRow& row, const Body& body) {
    const std::size_t end = row.end;
    for (std::size_t block = row.begin; block < end; block += simd::lanes) {
        P3M_EACH_LANE
        for (std::size_t lane = 0; lane < simd::lanes; ++lane)
            body(block + lane);
    }
}

} // namespace

template <class Sum>
void ModeKernel::computeDenominatorTail(std::size_t first, std::size_t second, ModeRow& row) const {
    const ModeAxis& a = axes_[0];
    const ModeAxis& b = axes_[1];
    const ModeAxis& c = axes_[2];
    const AliasSum windows = a.moments[0][first] * b.moments[0][second];
    const Sum plane = aliasSumAs<Sum>(windows);
    const MomentReader<Sum> zeroth(c.moments[0]);
    double* const tail = row.denominatorTail.data();
    if (!rules_.differentiatesAnalytically()) {
        const Vec3 base = a.derivative[first] * a.period + b.derivative[second] * b.period;
        forEachNode(row, [=, period = c.period, derivative = c.derivative.data()](std::size_t node) {
            tail[node] = squaredNorm(base + derivative[node] * period) *
                         denominatorTailOf(plane * zeroth[node], plane * zeroth[node]);
        });
        return;
    }
    // |k_m|² is a quadratic form in the three x + m, so its alias sum is made of their moments.
    const Sum constant =
        aliasSumAs<Sum>(squaredNorm(a.period) * (a.moments[2][first] * b.moments[0][second]) +
                        squaredNorm(b.period) * (a.moments[0][first] * b.moments[2][second]) +
                        2 * dot(a.period, b.period) * (a.moments[1][first] * b.moments[1][second]));
    const Sum linear =
        aliasSumAs<Sum>(2 * dot(a.period, c.period) * (a.moments[1][first] * b.moments[0][second]) +
                        2 * dot(b.period, c.period) * (a.moments[0][first] * b.moments[1][second]));
    const Sum quadratic = aliasSumAs<Sum>(squaredNorm(c.period) * windows);
    const MomentReader<Sum> once(c.moments[1]);
    const MomentReader<Sum> twice(c.moments[2]);
    forEachNode(row, [=](std::size_t node) {
        tail[node] = denominatorTailOf(
            constant * zeroth[node] + linear * once[node] + quadratic * twice[node], plane * zeroth[node]);
    });
}

void ModeKernel::computePotential(const Line& line, const ModeRow& row, double* potential) const {
    const double periodSquared = squaredNorm(axes_[2].period);
    const double spread = 0.25 / squared(alpha_);
    const double* const xs = axes_[2].x.data();
    if (gaussians_.empty()) {
        forEachNode(row, [=](std::size_t node) {
            potential[node] = screenedPotential(line.waveSquaredAt(xs[node], periodSquared), spread);
        });
        return;
    }
    const double across = 4 * std::numbers::pi * simd::expNegative(spread * line.distanceSquared);
    forEachNode(row, [=, along = aliasGaussians(0)](std::size_t node) {
        const double waveSquared = line.waveSquaredAt(xs[node], periodSquared);
        const double value = across * along[node] / waveSquared;
        potential[node] = waveSquared > 0 ? value : 0.0;
    });
}

template <class Sum>
void ModeKernel::computePotentialError(std::size_t first, std::size_t second, const Line& line,
                                       ModeRow& row) const {
    const ModeAxis& a = axes_[0];
    const ModeAxis& b = axes_[1];
    const ModeAxis& c = axes_[2];
    const Vec3 period = c.period;
    const double* const potential = row.potential.data();
    double* const potentialError = row.potentialError.data();
    if (rules_.influence == InfluenceFormula::fewAliases) {
        const Sum plane = aliasSumAs<Sum>(a.moments[0][first] * b.moments[0][second]);
        const MomentReader<Sum> zeroth(c.moments[0]);
        forEachNode(row, [=, xs = c.x.data(), fewAliases = row.fewAliasesTail.data()](std::size_t node) {
            const double tail = denominatorTailOf(plane * zeroth[node], plane * zeroth[node]);
            const double waveSquared = line.waveSquaredAt(xs[node], squaredNorm(period));
            const double value = (fewAliases[node] / waveSquared - potential[node] * tail) / (1 + tail);
            potentialError[node] = waveSquared > 0 ? value : 0.0;
        });
    } else if (rules_.influence == InfluenceFormula::optimal) {
        // Eq. (8), as G = Σ U_m²·D_m·R_m / Σ |D_m|²·U_m²·S_m, with φ taken off before dividing. Where D is 0,
        // so is this G.
        const Vec3 operatorBase = a.derivative[first] * a.period + b.derivative[second] * b.period;
        const Vec3 errorBase = a.derivativeError[first] * a.period + b.derivativeError[second] * b.period;
        forEachNode(row, [=, derivative = c.derivative.data(), derivativeError = c.derivativeError.data(),
                          numerator = row.numeratorTail.data(),
                          denominator = row.denominatorTail.data()](std::size_t node) {
            const double operatorSquared = squaredNorm(operatorBase + derivative[node] * period);
            const double operatorDotError =
                dot(operatorBase + derivative[node] * period, errorBase + derivativeError[node] * period);
            const double value =
                (potential[node] * (operatorDotError - denominator[node]) + numerator[node]) /
                (operatorSquared + denominator[node]);
            const double nothing = -potential[node];
            potentialError[node] = operatorSquared > 0 ? value : nothing;
        });
    } else {
        const double planeError = a.relativePotentialError[first] +
                                  b.relativePotentialError[second] * (1 + a.relativePotentialError[first]);
        forEachNode(row, [=, errors = c.relativePotentialError.data()](std::size_t node) {
            potentialError[node] = potential[node] * (planeError + errors[node] * (1 + planeError));
        });
        if (dropsModesWithoutForce(rules_) && a.derivative[first] == 0 && b.derivative[second] == 0)
            for (std::size_t node = row.begin; node < row.end; ++node)
                if (c.derivative[node] == 0)
                    potentialError[node] = -potential[node];
    }
}

void ModeKernel::computeError(std::size_t first, std::size_t second, const Line& line, ModeRow& row) const {
    const ModeAxis& a = axes_[0];
    const ModeAxis& b = axes_[1];
    const ModeAxis& c = axes_[2];
    const Vec3 period = c.period;
    const double* const potential = row.potential.data();
    const double* const potentialError = row.potentialError.data();
    // Takes |G·D·U_0² − R|², the term at m = 0.
    const auto write = [&](const auto& centralTerm) {
        forEachNode(row, [=, inverseWindow = a.inverseWindow[first] * b.inverseWindow[second],
                          inverseWindows = c.inverseWindow.data(), numerator = row.numeratorTail.data(),
                          denominator = row.denominatorTail.data(), reference = row.referenceTail.data(),
                          influence = row.influence.data(), error = row.error.data()](std::size_t node) {
            const double meshPotential = potential[node] + potentialError[node];
            influence[node] = meshPotential * inverseWindow * inverseWindows[node];
            error[node] = centralTerm(node) + reference[node] +
                          meshPotential * (meshPotential * denominator[node] - 2 * numerator[node]);
        });
    };
    if (rules_.differentiatesAnalytically()) {
        write([=, xs = c.x.data()](std::size_t node) {
            return squared(potentialError[node]) * line.waveSquaredAt(xs[node], squaredNorm(period));
        });
        return;
    }
    const Vec3 operatorBase = a.derivative[first] * a.period + b.derivative[second] * b.period;
    const Vec3 errorBase = a.derivativeError[first] * a.period + b.derivativeError[second] * b.period;
    write(
        [=, derivative = c.derivative.data(), derivativeError = c.derivativeError.data()](std::size_t node) {
            return squaredNorm(potentialError[node] * (operatorBase + derivative[node] * period) -
                               potential[node] * (errorBase + derivativeError[node] * period));
        });
}

bool ModeKernel::evaluate(std::size_t first, std::size_t second, ModeRow& row) const {
    row.begin = axes_[2].x.size();
    row.end = 0;
    addAliases(first, second, row);
    if (row.begin >= row.end)
        return false;
    simd::run([&](auto) {
        const Line line = lineAt(axes_[0].x[first], axes_[1].x[second]);
        computePotential(line, row, row.potential.data());
        if (rules_.interlaced) {
            computeDenominatorTail<AliasSum>(first, second, row);
            computePotentialError<AliasSum>(first, second, line, row);
        } else {
            computeDenominatorTail<MergedAliasSum>(first, second, row);
            computePotentialError<MergedAliasSum>(first, second, line, row);
        }
        computeError(first, second, line, row);
    });
    row.end = std::min(row.end, axes_[2].count);
    return row.begin < row.end;
}

bool ModeKernel::evaluateInfluence(std::size_t first, std::size_t second, ModeRow& row) const {
    if (rules_.influence == InfluenceFormula::optimal || rules_.influence == InfluenceFormula::fewAliases ||
        dropsModesWithoutForce(rules_))
        return evaluate(first, second, row);
    const ModeAxis& a = axes_[0];
    const ModeAxis& b = axes_[1];
    const ModeAxis& c = axes_[2];
    const Line line = lineAt(a.x[first], b.x[second]);
    if (line.distanceSquared >= radiusSquared_)
        return false;
    const double periodSquared = squaredNorm(c.period);
    const double halfChord = std::sqrt((radiusSquared_ - line.distanceSquared) / periodSquared);
    row.begin = 0;
    row.end = c.x.size();
    while (row.end > 0 && blockSpans_[row.end / simd::lanes - 1][0] > line.nearest + halfChord)
        row.end -= simd::lanes;
    const double planeFactor = a.inverseWindow[first] * (1 + a.relativePotentialError[first]) *
                               b.inverseWindow[second] * (1 + b.relativePotentialError[second]);
    simd::run([&](auto) {
        double* const influence = row.influence.data();
        computePotential(line, row, influence);
        forEachNode(row, [=, windows = c.inverseWindow.data(),
                          errors = c.relativePotentialError.data()](std::size_t node) {
            influence[node] *= planeFactor * windows[node] * (1 + errors[node]);
        });
    });
    row.end = std::min(row.end, c.count);
    return row.end > 0;
}

P3M_KERNELS_END

} // namespace p3m
