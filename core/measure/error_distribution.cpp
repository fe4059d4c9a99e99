#include "core/measure/error_distribution.h"

#include <algorithm>
#include <numbers>
#include <numeric>

namespace p3m {
namespace {

/// One class for each charge if there are few; else up to three for each sign, of about equal numbers.
std::vector<ChargeClassErrors> chargeClassesOf(std::vector<double> charges) {
    constexpr std::size_t mostClasses = 6;
    std::ranges::sort(charges);
    std::vector<double> distinct;
    std::ranges::unique_copy(charges, std::back_inserter(distinct));
    const auto firstPositive = std::ranges::upper_bound(charges, 0.0);
    std::vector<ChargeClassErrors> classes;
    for (const std::span<double> side :
         {std::span(charges.begin(), firstPositive), std::span(firstPositive, charges.end())}) {
        const std::size_t size = distinct.size() <= mostClasses ? 0 : side.size() / (mostClasses / 2);
        for (auto first = side.begin(); first != side.end();) {
            const double highest = first[std::min<std::ptrdiff_t>(size, side.end() - first - 1)];
            classes.push_back({*first, highest});
            first = std::upper_bound(first, side.end(), highest);
        }
    }
    return classes;
}

std::vector<double> logarithmicEdges(double smallest, double largest, std::size_t particles) {
    const double high = largest > 0 ? 1.05 * largest : 1;
    const double low = std::clamp(smallest / 1.05, 1e-6 * high, 0.1 * high);
    const int bins = static_cast<int>(std::clamp(1.5 * std::sqrt(particles), 8.0, 60.0));
    std::vector<double> edges;
    for (int edge = 0; edge <= bins; ++edge)
        edges.push_back(low * std::pow(high / low, 1.0 * edge / bins));
    return edges;
}

/// The probability that a Gaussian vector is shorter than this many times its rms length.
double maxwellShareBelow(double overRms) {
    const double x = std::sqrt(1.5) * overRms;
    return std::erf(x) - 2 * std::numbers::inv_sqrtpi * x * std::exp(-x * x);
}

} // namespace

std::vector<double> ErrorDistribution::gaussianCounts() const {
    if (rmsError == 0)
        return {};
    double meanSquaredCharge = 0;
    for (const ChargeClassErrors& group : classes)
        meanSquaredCharge += squared(group.rmsCharge) * group.particles / particles;
    std::vector<double> counts(binEdges.size() - 1);
    for (const ChargeClassErrors& group : classes) {
        const double rms = rmsError * group.rmsCharge / std::sqrt(meanSquaredCharge);
        for (std::size_t bin = 0; bin < counts.size(); ++bin)
            counts[bin] += group.particles * (maxwellShareBelow(binEdges[bin + 1] / rms) -
                                              (bin == 0 ? 0 : maxwellShareBelow(binEdges[bin] / rms)));
    }
    return counts;
}

ErrorDistribution distributionOfErrors(const Reference& reference, std::span<const Vec3> errors,
                                       std::size_t worstCount) {
    ErrorDistribution result{.particles = errors.size()};
    if (errors.empty())
        return result;
    std::vector<ParticleError> ranked;
    std::vector<double> charges;
    for (std::size_t target = 0; target < errors.size(); ++target) {
        const std::size_t index = reference.targets[target];
        charges.push_back(reference.charged.charges[index]);
        ranked.push_back({reference.charged.idOf(index), charges.back(), norm(errors[target]),
                          reference.charged.positions[index]});
    }
    std::ranges::stable_sort(ranked, std::greater(), &ParticleError::error);
    result.worst.assign(ranked.begin(), ranked.begin() + std::min(worstCount, ranked.size()));
    result.binEdges =
        logarithmicEdges(ranked[ranked.size() * 99 / 100].error, ranked.front().error, ranked.size());
    result.classes = chargeClassesOf(std::move(charges));

    for (ChargeClassErrors& group : result.classes)
        group.counts.resize(result.binEdges.size() - 1);
    const auto innerEdges = std::span(result.binEdges).subspan(1, result.binEdges.size() - 2);
    for (const ParticleError& particle : ranked) {
        ChargeClassErrors& group =
            *std::ranges::lower_bound(result.classes, particle.charge, {}, &ChargeClassErrors::highestCharge);
        ++group.particles;
        ++group.counts[std::ranges::upper_bound(innerEdges, particle.error) - innerEdges.begin()];
        group.rmsCharge += squared(particle.charge);
        group.rmsError += squared(particle.error);
    }
    for (ChargeClassErrors& group : result.classes) {
        group.rmsCharge = std::sqrt(group.rmsCharge / group.particles);
        group.rmsError = std::sqrt(group.rmsError / group.particles);
    }

    const auto squaresOfWorst = [&](std::size_t count) {
        return std::accumulate(
            ranked.begin(), ranked.begin() + count, 0.0,
            [](double sum, const ParticleError& next) { return sum + squared(next.error); });
    };
    const double squares = squaresOfWorst(ranked.size());
    result.rmsError = std::sqrt(squares / ranked.size());
    result.worstTenthShare = squares > 0 ? squaresOfWorst((ranked.size() + 9) / 10) / squares : 0;
    return result;
}

} // namespace p3m
