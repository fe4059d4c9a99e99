// Four things make the sum over modes quick, and together err by less than 1e-6. Runs of modes are replaced
// by a Gauss rule (mode_quadrature.h). The cell's symmetry saves a factor of 2 to 16. Only aliases within the
// Gaussian's reach are visited (core/mesh/truncation.h). And a curve is interpolated between few α
// (smooth_sampling.h).
#include "core/estimate/full.h"

#include "core/estimate/mode_quadrature.h"
#include "core/estimate/slab_profile.h"
#include "core/estimate/smooth_sampling.h"
#include "core/mesh/self_force.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <map>
#include <mutex>
#include <numbers>
#include <numeric>
#include <optional>

namespace p3m {

P3M_KERNELS_BEGIN

namespace {

/// The weights are padded with zeros.
double weightedErrorOf(const ModeRow& row, const std::vector<double>& weights) {
    double sum = 0;
    simd::run([&]<class Register>(Register) {
        typename Register::Pack sums{};
        for (std::size_t node = row.begin; node < row.end; node += Register::width)
            sums += Register::load(&weights[node]) * Register::load(&row.error[node]);
        sum = Register::sum(sums);
    });
    return sum;
}

} // namespace

P3M_KERNELS_END

/// The sum over modes in Eq. (22), at the nodes of one rule for each axis.
struct ModeSum {
    /// The two parts of Q.
    struct Parts {
        double pairs = 0;
        double self = 0;
    };

    ModeSum(const Ensemble& forEnsemble, const MeshRules& forRules, const std::array<AxisRule, 3>& nodes)
        : ensemble(forEnsemble), rules(forRules), axes{ModeAxis(ensemble.cell, rules, 0, nodes[0].indices),
                                                       ModeAxis(ensemble.cell, rules, 1, nodes[1].indices),
                                                       ModeAxis(ensemble.cell, rules, 2, nodes[2].indices)},
          weights{nodes[0].weights, nodes[1].weights, nodes[2].weights}, symmetry(ensemble.cell, rules.mesh) {
        weights[2].resize(simd::padded(weights[2].size()));
        if (rules.keepsSelfForce())
            selfForceBasis.emplace(axes, weights, rules.order);
    }

    /// Calls visit(second, copies) for each row of one plane that is not negligible.
    template <class Visit>
    void forEachRow(const ModeKernel& kernel, std::size_t first, ModeRow& row, const Job& job,
                    const Visit& visit) const {
        for (std::size_t second = 0; second < axes[1].count; ++second) {
            job.throwIfCancelled();
            const double copies = symmetry.copiesOf(axes[0].x[first], axes[1].x[second]);
            if (copies > 0 && kernel.evaluate(first, second, row))
                visit(second, copies);
        }
    }

    Parts partsAt(double alpha, const Truncation& truncation, const Job& job) const {
        const ModeKernel kernel(ensemble.cell, rules, axes, alpha, truncation);
        ModeRow row(axes);
        SelfForceBasis::Tensor tensor{};
        double sum = kernel.remainder();
        for (std::size_t first = 0; first < axes[0].count; ++first) {
            SelfForceBasis::Plane plane{};
            forEachRow(kernel, first, row, job, [&](std::size_t second, double copies) {
                sum += copies * weights[0][first] * weights[1][second] * weightedErrorOf(row, weights[2]);
                if (selfForceBasis)
                    selfForceBasis->addRow(second, row, copies, plane);
            });
            if (selfForceBasis)
                selfForceBasis->addPlane(first, plane, tensor);
        }
        return {std::max(sum, 0.0) / ensemble.cell.volume(), selfForceBasis ? selfPart(tensor) : 0};
    }

    /// ΔF² gains (Σq⁴/N)·⟨|F_self|²⟩, here put on the scale of Q.
    double selfPart(SelfForceBasis::Tensor tensor) const {
        if (symmetry.swapsAxes())
            SelfForceBasis::symmetrise(tensor);
        return SelfForce(ensemble.cell, rules, tensor).keptMeanSquare() * ensemble.cell.volume() *
               (ensemble.charges.fourthPowers / squared(ensemble.charges.squares));
    }

    Ensemble ensemble;
    MeshRules rules;
    ModeAxes axes;
    std::array<std::vector<double>, 3> weights; ///< the third axis's are padded with zeros
    RowSymmetry symmetry;
    std::optional<SelfForceBasis> selfForceBasis;
};

struct FullEstimate::Plan {
    Plan(const Ensemble& forEnsemble, const Method& method, Precision withPrecision)
        : ensemble(forEnsemble), onMesh{meshCellOf(ensemble.cell, method), ensemble.charges}, rules(method),
          precision(withPrecision), fine(onMesh, rules, modeRules(onMesh.cell, rules, precision)) {
        if (method.slab)
            slab.emplace(ensemble, *method.slab);
    }

    ModeSum::Parts partsAt(double alpha, const Job& job) const {
        requirePositive(alpha, "α");
        const ModeSum& sum = sumFor(alpha);
        const ModeSum::Parts parts =
            sum.partsAt(alpha, truncationForErrorSum(onMesh.cell, rules, alpha, precision), job);
        if (!slab)
            return parts;
        // The mesh errs between charges about 1/α apart, a range found by measurement. The self-force needs
        // no neighbours, so its part only moves from the padded volume to the cell's.
        return {parts.pairs * slab->crowding(1 / alpha), parts.self * slab->cellHeight / slab->period};
    }

    Ensemble ensemble;
    Ensemble onMesh; ///< the same charges, all over the cell that the mesh spans
    MeshRules rules;
    Precision precision;
    ModeSum fine;
    std::optional<SlabProfile> slab;

private:
    /// The quadrature for this α. The larger α is, the more of the first modes are smooth enough to be summed
    /// as one run with few nodes. Each rule is built on first use.
    const ModeSum& sumFor(double alpha) const {
        const bool coarse = isCoarseFor(onMesh.cell, rules.mesh, alpha);
        const double shortestRun =
            12 * 2 * std::numbers::pi / onMesh.cell.longestEdge(); // that saves any nodes
        const double doublings = std::floor(std::log2(flatWaveOf(rules, alpha) / shortestRun));
        if (!coarse && (doublings < 0 || precision == Precision::everyMode))
            return fine;
        const double flatWave = coarse ? 0 : shortestRun * std::exp2(doublings);
        const std::lock_guard lock(sparserMutex_);
        if (!sparser_.contains(flatWave))
            sparser_.try_emplace(flatWave, onMesh, rules,
                                 modeRules(onMesh.cell, rules, precision, coarse, flatWave));
        return sparser_.at(flatWave);
    }

    mutable std::mutex sparserMutex_;
    mutable std::map<double, ModeSum> sparser_; ///< by their flat wave number, which is 0 for the coarse rule
};

FullEstimate::FullEstimate(const Ensemble& ensemble, const Method& method, Precision precision) {
    Method meshPart = method;
    meshPart.cutoff = ensemble.cell.narrowestWidth();
    requireValid(meshPart, ensemble.cell);
    requireValid(ensemble.charges);
    requirePositive(ensemble.prefactor, "The Coulomb prefactor");
    plan_ = std::make_shared<const Plan>(ensemble, method, precision);
}

double FullEstimate::pairError(double alpha, const Job& job) const {
    const ModeSum::Parts parts = plan_->partsAt(alpha, job);
    return parts.pairs + parts.self;
}

double FullEstimate::at(double alpha, const Job& job) const {
    return plan_->ensemble.forceErrorOf(pairError(alpha, job));
}

double FullEstimate::selfForceError(double alpha, const Job& job) const {
    return plan_->ensemble.forceErrorOf(plan_->partsAt(alpha, job).self);
}

std::vector<double> FullEstimate::along(std::span<const double> alphas, const Job& job) const {
    for (const double alpha : alphas)
        requirePositive(alpha, "α");
    const Precision precision = plan_->precision;
    const double tolerance = precision == Precision::rough      ? 1e-4
                             : precision == Precision::standard ? 1.5e-7
                                                                : 0;
    // Starting the threads takes longer than a small sum does at every α.
    const double coarseness =
        alphas.empty() ? 0 : std::ranges::max(alphas) * largestSpacing(plan_->onMesh.cell, plan_->rules.mesh);
    const auto modes = static_cast<double>(plan_->fine.axes[0].count * plan_->fine.axes[1].count *
                                           plan_->fine.axes[2].count);
    const bool onThreads = modes * std::pow(1 + 2 * coarseness, 3) > 1.5e6;
    std::vector<double> errors =
        sampleSmooth([&](double alpha) { return pairError(alpha, job); }, alphas, tolerance, onThreads);
    for (double& error : errors)
        error = plan_->ensemble.forceErrorOf(error);
    return errors;
}

ErrorSpectrum FullEstimate::spectrum(double alpha, int mostBins, const Job& job) const {
    requirePositive(alpha, "α");
    const Cell& cell = plan_->onMesh.cell;
    const MeshRules& rules = plan_->rules;
    // A spectrum's bins need every mode, which a quadrature would skip. Past 8 million modes, a smaller cell
    // of the same spacing is summed, which has the same spectrum.
    const double shrink = std::max(1.0, std::cbrt(pointCount(rules.mesh) / 8e6));
    MeshRules thinned = rules;
    for (int& points : thinned.mesh)
        points = shrink > 1 ? 2 * static_cast<int>(std::ceil(points / shrink / 2)) : points;
    std::array<AxisRule, 3> nodes = modeRules(cell, thinned, Precision::everyMode);
    double longestWave = 0;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        for (double& index : nodes[axis].indices)
            index = index / thinned.mesh[axis] * rules.mesh[axis];
        longestWave = std::max(longestWave, 2 * std::numbers::pi * shrink / cell.width(axis));
    }
    const ModeSum sum(plan_->onMesh, rules, nodes);

    ErrorSpectrum result;
    result.nyquist = std::numbers::pi / largestSpacing(cell, rules.mesh);
    const double corner = std::sqrt(squaredNorm(sum.axes[0].period) + squaredNorm(sum.axes[1].period) +
                                    squaredNorm(sum.axes[2].period)) /
                          2;
    const double span = std::min(corner, std::max(1.2 * result.nyquist, 16 * alpha));
    result.binWidth = std::max(longestWave, span / std::max(mostBins, 1));
    result.shares.resize(static_cast<std::size_t>(std::max(1.0, std::ceil(span / result.binWidth - 1e-9))));

    const ModeKernel kernel(cell, rules, sum.axes, alpha,
                            truncationForErrorTerms(cell, rules, alpha, Precision::standard));
    ModeRow row(sum.axes);
    for (std::size_t first = 0; first < sum.axes[0].count; ++first) {
        sum.forEachRow(kernel, first, row, job, [&](std::size_t second, double copies) {
            const Vec3 base =
                sum.axes[0].x[first] * sum.axes[0].period + sum.axes[1].x[second] * sum.axes[1].period;
            for (std::size_t node = row.begin; node < row.end; ++node) {
                const double wave = norm(base + sum.axes[2].x[node] * sum.axes[2].period);
                const auto bin = std::min(static_cast<std::size_t>(wave / result.binWidth + 1e-9),
                                          result.shares.size() - 1);
                result.shares[bin] += copies * sum.weights[0][first] * sum.weights[1][second] *
                                      sum.weights[2][node] * std::max(row.error[node], 0.0);
            }
        });
    }
    if (const double total = std::reduce(result.shares.begin(), result.shares.end()); total > 0)
        for (double& share : result.shares)
            share /= total;
    return result;
}

double ErrorSpectrum::quantile(double fraction) const {
    for (std::size_t bin = 0; bin < shares.size(); fraction -= shares[bin++])
        if (shares[bin] > 0 && fraction <= shares[bin])
            return (static_cast<double>(bin) + fraction / shares[bin]) * binWidth;
    return static_cast<double>(shares.size()) * binWidth;
}

} // namespace p3m
