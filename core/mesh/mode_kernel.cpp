#include "core/mesh/mode_kernel.h"

#include "core/support/input_error.h"
#include "core/support/number_text.h"
#include "core/support/simd.h"
#include "core/support/special_functions.h"

#include <algorithm>
#include <numbers>
#include <utility>

namespace p3m {
namespace {

/// φ(k), and 0 at k = 0. `spread` is 1/4α².
inline double screenedPotential(double waveSquared, double spread) {
    const double value = 4 * std::numbers::pi * simd::expNegative(waveSquared * spread) / waveSquared;
    return waveSquared > 0 ? value : 0.0;
}

int floorToInt(double value) {
    return static_cast<int>(std::floor(value));
}

int ceilToInt(double value) {
    return static_cast<int>(std::ceil(value));
}

/// Past this α there are thousands of aliases. The far ones vary slowly enough to be integrated.
double largestSummedAlpha(const Cell& cell, const MeshSize& mesh) {
    double alpha =
        std::max(5 * std::cbrt(pointCount(mesh) / cell.volume()), 8 / cell.reduced().narrowestWidth());
    for (std::size_t axis = 0; axis < 3; ++axis)
        alpha = std::max(alpha, mesh[axis] / cell.width(axis));
    return alpha;
}

} // namespace

ModeRow::ModeRow(const ModeAxes& axes) {
    for (auto* values :
         {&influence, &error, &aliasOverlap, &aliasPower, &aliasNoise, &engineOverlap, &excess, &potential})
        values->resize(axes[2].x.size());
}

/// The wave vectors base + z·period of the third axis.
struct ModeKernel::Line {
    Vec3 base;
    double nearest;         ///< the z closest to k = 0
    double distanceSquared; ///< k² there
};

ModeKernel::ModeKernel(const Cell& cell, const Method& method, const ModeAxes& axes, double alpha,
                       double decay)
    : axes_(axes), method_(method), volume_(cell.volume()), alpha_(alpha),
      summedAlpha_(std::min(alpha, largestSummedAlpha(cell, method.mesh))) {
    // At small αL the Gaussian has already fallen at the first mode of each axis: decay counts from there.
    const double firstModes = squared(2 * std::numbers::pi / cell.narrowestWidth());
    const double variance = 2 * squared(summedAlpha_);
    reachSquared_ = std::min(firstModes + decay * variance, 740 * variance);
    for (std::size_t axis = 0; axis < 3; ++axis)
        reach_[axis] =
            std::sqrt(reachSquared_) * cell.edge(axis) / (2 * std::numbers::pi * method.mesh[axis]);
    if ((1 + 2 * reach_.x) * (1 + 2 * reach_.y) * (1 + 2 * reach_.z) > 2e6)
        throw InputError("α = " + formatNumber(alpha) + " is too large for so uneven a mesh: hα is " +
                         formatNumber(alpha * largestSpacing(cell, method.mesh)) + " on its coarsest axis.");

    for (std::size_t axis = 0; axis < 3; ++axis) {
        aliasCount_[axis] = floorToInt(reach_[axis] + 0.5) + 1;
        windows_[axis].reserve((2 * aliasCount_[axis] + 1) * axes[axis].x.size());
        for (int alias = -aliasCount_[axis]; alias <= aliasCount_[axis]; ++alias)
            for (const double x : axes[axis].x)
                windows_[axis].push_back(alias == 0 ? 1 : integerPower(x / (x + alias), 2 * method.order));
        if (method.influence == Influence::lammps && !differentiatesAnalytically(method.scheme)) {
            const double spacing = cell.edge(axis) / method.mesh[axis];
            const double count = spacing * alpha / std::numbers::pi * std::pow(-std::log(1e-7), 0.25);
            engineAliases_[axis] = floorToInt(std::min<double>(count, aliasCount_[axis]));
        }
    }
    for (auto block = axes[2].x.begin(); block != axes[2].x.end(); block += simd::lanes) {
        const auto [lowest, highest] = std::minmax_element(block, block + simd::lanes);
        blockSpans_.push_back({*lowest, *highest});
    }
    for (std::size_t axis = 0; axis < 2; ++axis) {
        along_[axis] = dot(axes[axis].period, axes[2].period) / squaredNorm(axes[2].period);
        across_[axis] = axes[axis].period - along_[axis] * axes[2].period;
    }
}

double ModeKernel::remainder() const {
    constexpr double pi = std::numbers::pi;
    if (alpha_ == summedAlpha_)
        return 0;
    // The integral of |R|² over all k at α less that at the summed α, without the mode k = 0.
    return volume_ * 8 * std::sqrt(pi / 2) * (alpha_ - summedAlpha_) -
           8 * pi * pi * (1 / squared(summedAlpha_) - 1 / squared(alpha_));
}

const double* ModeKernel::aliasWindows(std::size_t axis, int alias) const {
    return windows_[axis].data() + (alias + aliasCount_[axis]) * axes_[axis].x.size();
}

ModeKernel::Line ModeKernel::lineAt(double x, double y) const {
    return {x * axes_[0].period + y * axes_[1].period, -(x * along_[0] + y * along_[1]),
            squaredNorm(x * across_[0] + y * across_[1])};
}

void ModeKernel::addAliasLine(const Line& line, const std::array<int, 2>& alias, double window,
                              const Vec3& operatorBase, const Vec3& waveBase, ModeRow& row) const {
    const Vec3 period = axes_[2].period;
    const double periodSquared = squaredNorm(period);
    const double halfChord = std::sqrt((reachSquared_ - line.distanceSquared) / periodSquared);
    const double spread = 0.25 / squared(alpha_);
    const bool analytic = differentiatesAnalytically(method_.scheme);
    const double* const xs = axes_[2].x.data();
    const double* const derivatives = axes_[2].derivative.data();
    const auto waveSquaredAt = [&](double z) {
        return line.distanceSquared + periodSquared * squared(z - line.nearest);
    };
    // The product of k_m with the vector start + step·period.
    const auto projection = [&](const Vec3& start) {
        return [constant = dot(start, line.base), perZ = dot(start, period), perStep = dot(period, line.base),
                periodSquared](double step, double z) {
            return constant + z * perZ + step * (perStep + z * periodSquared);
        };
    };
    const auto onOperator = projection(operatorBase);

    for (int third = ceilToInt(line.nearest - halfChord - 0.5);
         third <= floorToInt(line.nearest + halfChord + 0.5); ++third) {
        const bool central = alias[0] == 0 && alias[1] == 0 && third == 0;
        const bool inEngine = std::abs(alias[0]) <= engineAliases_[0] &&
                              std::abs(alias[1]) <= engineAliases_[1] && std::abs(third) <= engineAliases_[2];
        const double* const windows = aliasWindows(2, third);
        for (std::size_t block = 0; block < blockSpans_.size(); ++block) {
            if (blockSpans_[block][1] + third < line.nearest - halfChord ||
                blockSpans_[block][0] + third > line.nearest + halfChord)
                continue;
            const std::size_t begin = block * simd::lanes;
            row.begin = std::min(row.begin, begin);
            row.end = std::max(row.end, begin + simd::lanes);
            double* const overlap = row.aliasOverlap.data() + begin;
            double* const power = row.aliasPower.data() + begin;
            if (alpha_ > summedAlpha_) {
#pragma omp simd
                for (std::size_t lane = 0; lane < simd::lanes; ++lane) {
                    const double waveSquared = waveSquaredAt(xs[begin + lane] + third);
                    power[lane] +=
                        waveSquared * (squared(screenedPotential(waveSquared, 0.25 / squared(summedAlpha_))) -
                                       squared(screenedPotential(waveSquared, spread)));
                }
            }
            if (central)
                continue;
            const double ownWave = analytic ? 1 : 0; // D_m is k_m itself
            std::array<double, simd::lanes> weighted;
#pragma omp simd
            for (std::size_t lane = 0; lane < simd::lanes; ++lane) {
                const double z = xs[begin + lane] + third;
                const double waveSquared = waveSquaredAt(z);
                const double potential = screenedPotential(waveSquared, spread);
                weighted[lane] = window * windows[begin + lane] * potential;
                overlap[lane] += weighted[lane] * (ownWave * waveSquared +
                                                   (1 - ownWave) * onOperator(derivatives[begin + lane], z));
                power[lane] += potential * potential * waveSquared;
            }
            if (inEngine)
                for (std::size_t node = begin; node < begin + simd::lanes; ++node)
                    row.engineOverlap[node] +=
                        weighted[node - begin] * projection(waveBase)(xs[node], xs[node] + third);
        }
    }
}

void ModeKernel::addAliases(std::size_t first, std::size_t second, ModeRow& row) const {
    const double x = axes_[0].x[first];
    const double y = axes_[1].x[second];
    const Vec3 operatorBase =
        axes_[0].derivative[first] * axes_[0].period + axes_[1].derivative[second] * axes_[1].period;
    const Vec3 waveBase = lineAt(x, y).base;
    bool cleared = false;
    for (int aliasX = ceilToInt(-reach_.x - x); aliasX <= floorToInt(reach_.x - x); ++aliasX) {
        for (int aliasY = ceilToInt(-reach_.y - y); aliasY <= floorToInt(reach_.y - y); ++aliasY) {
            const Line line = lineAt(x + aliasX, y + aliasY);
            if (line.distanceSquared >= reachSquared_)
                continue;
            if (!std::exchange(cleared, true)) {
                std::ranges::fill(row.aliasOverlap, 0.0);
                std::ranges::fill(row.aliasPower, 0.0);
                if (method_.influence == Influence::lammps)
                    std::ranges::fill(row.engineOverlap, 0.0);
            }
            const double window = aliasWindows(0, aliasX)[first] * aliasWindows(1, aliasY)[second];
            addAliasLine(line, {aliasX, aliasY}, window, operatorBase, waveBase, row);
        }
    }
}

namespace {

/// Σ_m w_m·S_m less the central term's own part, where w sums to `weights` and U² to `windows`.
/// Interlacing cancels the aliases of the other parity in S_m; `mixed` is then 0, and otherwise 1.
inline double noiseOf(const AliasSum& weights, const AliasSum& windows, double mixed) {
    const double evenTail = windows.even + mixed * windows.odd;
    const double oddSum = windows.odd + mixed * (1 + windows.even);
    return weights.central * evenTail + weights.even * (1 + evenTail) + weights.odd * oddSum;
}

} // namespace

void ModeKernel::computeNoise(std::size_t first, std::size_t second, ModeRow& row) const {
    const ModeAxis& a = axes_[0];
    const ModeAxis& b = axes_[1];
    const ModeAxis& c = axes_[2];
    const double mixed = method_.interlaced ? 0 : 1;
    const AliasSum plane = a.moments[0][first] * b.moments[0][second];
    double* const noise = row.aliasNoise.data();
    if (!differentiatesAnalytically(method_.scheme)) {
        const Vec3 base = a.derivative[first] * a.period + b.derivative[second] * b.period;
        const Vec3 period = c.period;
#pragma omp simd
        for (std::size_t node = row.begin; node < row.end; ++node)
            noise[node] = squaredNorm(base + c.derivative[node] * period) *
                          noiseOf(plane * c.moments[0][node], plane * c.moments[0][node], mixed);
        return;
    }
    // |k_m|² is a quadratic form in the three x + m, so its alias sum is made of their moments.
    const AliasSum constant = squaredNorm(a.period) * (a.moments[2][first] * b.moments[0][second]) +
                              squaredNorm(b.period) * (a.moments[0][first] * b.moments[2][second]) +
                              2 * dot(a.period, b.period) * (a.moments[1][first] * b.moments[1][second]);
    const AliasSum linear = 2 * dot(a.period, c.period) * (a.moments[1][first] * b.moments[0][second]) +
                            2 * dot(b.period, c.period) * (a.moments[0][first] * b.moments[1][second]);
    const AliasSum quadratic = squaredNorm(c.period) * plane;
#pragma omp simd
    for (std::size_t node = row.begin; node < row.end; ++node)
        noise[node] = noiseOf(constant * c.moments[0][node] + linear * c.moments[1][node] +
                                  quadratic * c.moments[2][node],
                              plane * c.moments[0][node], mixed);
}

void ModeKernel::computeExcess(std::size_t first, std::size_t second, ModeRow& row) const {
    const ModeAxis& a = axes_[0];
    const ModeAxis& b = axes_[1];
    const ModeAxis& c = axes_[2];
    const Vec3 period = c.period;
    const Vec3 waveBase = lineAt(a.x[first], b.x[second]).base;
    const double spread = 0.25 / squared(alpha_);
    double* const potential = row.potential.data();
    double* const excess = row.excess.data();
#pragma omp simd
    for (std::size_t node = row.begin; node < row.end; ++node)
        potential[node] = screenedPotential(squaredNorm(waveBase + c.x[node] * period), spread);

    if (method_.influence == Influence::lammps) {
        const AliasSum plane = a.moments[0][first] * b.moments[0][second];
        const double mixed = method_.interlaced ? 0 : 1;
#pragma omp simd
        for (std::size_t node = row.begin; node < row.end; ++node) {
            const double noise = noiseOf(plane * c.moments[0][node], plane * c.moments[0][node], mixed);
            const double aliases = row.engineOverlap[node] / squaredNorm(waveBase + c.x[node] * period);
            excess[node] = (aliases - potential[node] * noise) / (1 + noise);
        }
    } else if (method_.influence == Influence::standard && method_.scheme != Scheme::spme) {
        // The optimum, G = Σ U_m²·D_m·R_m / Σ |D_m|²·U_m²·S_m.
        const Vec3 operatorBase = a.derivative[first] * a.period + b.derivative[second] * b.period;
        const Vec3 deficitBase = a.deficit[first] * a.period + b.deficit[second] * b.period;
#pragma omp simd
        for (std::size_t node = row.begin; node < row.end; ++node) {
            const double shortfall =
                dot(operatorBase + c.derivative[node] * period, deficitBase + c.deficit[node] * period);
            excess[node] = (potential[node] * (shortfall - row.aliasNoise[node]) + row.aliasOverlap[node]) /
                           (squaredNorm(operatorBase + c.derivative[node] * period) + row.aliasNoise[node]);
        }
    } else {
        const double planeGain = a.gain[first] + b.gain[second] * (1 + a.gain[first]);
#pragma omp simd
        for (std::size_t node = row.begin; node < row.end; ++node)
            excess[node] = potential[node] * (planeGain + c.gain[node] * (1 + planeGain));
    }
}

void ModeKernel::computeError(std::size_t first, std::size_t second, ModeRow& row) const {
    const ModeAxis& a = axes_[0];
    const ModeAxis& b = axes_[1];
    const ModeAxis& c = axes_[2];
    const Vec3 period = c.period;
    const Vec3 operatorBase = a.derivative[first] * a.period + b.derivative[second] * b.period;
    const Vec3 deficitBase = a.deficit[first] * a.period + b.deficit[second] * b.period;
    const double inverseWindow = a.inverseWindow[first] * b.inverseWindow[second];
    double* const influence = row.influence.data();
    double* const error = row.error.data();
#pragma omp simd
    for (std::size_t node = row.begin; node < row.end; ++node) {
        const double potential = row.potential[node];
        const double wanted = row.excess[node];
        const bool acts = squaredNorm(operatorBase + c.derivative[node] * period) > 0;
        const double excess = acts ? wanted : -potential;
        const double gain = potential + excess;
        influence[node] = gain * inverseWindow * c.inverseWindow[node];
        error[node] = squaredNorm(excess * (operatorBase + c.derivative[node] * period) -
                                  potential * (deficitBase + c.deficit[node] * period)) +
                      row.aliasPower[node] +
                      gain * (gain * row.aliasNoise[node] - 2 * row.aliasOverlap[node]);
    }
}

bool ModeKernel::evaluate(std::size_t first, std::size_t second, ModeRow& row) const {
    row.begin = axes_[2].x.size();
    row.end = 0;
    simd::run([&](auto) {
        addAliases(first, second, row);
        if (row.begin >= row.end)
            return;
        computeNoise(first, second, row);
        computeExcess(first, second, row);
        computeError(first, second, row);
    });
    row.end = std::min(row.end, axes_[2].count);
    return row.begin < row.end;
}

} // namespace p3m
