#include "core/tune/search/error_parts.h"

#include "core/estimate/real_space.h"

namespace p3m {

double ErrorParts::total(const ErrorFactors& factors) const {
    return boundedError(std::hypot(factors.real * real, factors.mesh * mesh));
}

CutoffRange::CutoffRange(const SearchSpace& space)
    : ensemble(space.ensemble), slab(space.slab), shortest(shortestCutoffOf(space)),
      longest(longestCutoffOf(space)), highestAlphaTimesCutoff(highestAlphaTimesCutoffOf(space)) {}

double CutoffRange::neededFor(double target, double alpha, double meshError,
                              const ErrorFactors& factors) const {
    const double meshShare = squared(factors.mesh * meshError / target);
    if (!(meshShare < 1))
        return unbounded;
    const double budget = target * std::sqrt(1 - meshShare) / factors.real;
    const auto passes = [&](double cutoff) {
        return exactRealSpaceError(ensemble, cutoff, alpha, slab) <= budget;
    };
    double passing = std::min(longest, highestAlphaTimesCutoff / alpha);
    if (passing < shortest || !passes(passing))
        return unbounded;
    if (passes(shortest))
        return shortest;
    double failing = shortest;
    while (passing > 1.0003 * failing) {
        const double middle = std::sqrt(failing * passing);
        (passes(middle) ? passing : failing) = middle;
    }
    return passing;
}

} // namespace p3m
