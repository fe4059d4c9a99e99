#include "core/tune/mesh_trial.h"

#include "core/estimate/real_space.h"
#include "core/tune/rounding.h"

#include <boost/math/tools/minima.hpp>

#include <algorithm>

namespace p3m {

MeshTrial::MeshTrial(const SearchSpace& space, const MeshSize& mesh, int order, Precision precision, Job job)
    : cutoffs_(space), lockedAlpha_(space.alpha), highestAlpha_(highestAlphaOf(space, mesh)),
      rough_(space.ensemble, space.methodWith(mesh, order, 1), Precision::rough),
      estimate_(precision == Precision::rough
                    ? rough_
                    : FullEstimate(space.ensemble, space.methodWith(mesh, order, 1), precision)),
      job_(std::move(job)) {}

Balance MeshTrial::at(double cutoff, double alpha) const {
    job_.throwIfCancelled();
    return {cutoff, alpha, exactRealSpaceError(cutoffs_.ensemble, cutoff, alpha), estimate_.at(alpha, job_)};
}

Balance MeshTrial::bestAt(double cutoff, const Calibration& calibration) const {
    if (lockedAlpha_)
        return at(cutoff, *lockedAlpha_);
    // The variable is −ln(α·cutoff): it is the same in any unit of length, and the search starts at its upper
    // end, where the estimate is quickest. Beyond α·cutoff = 7, the real-space error is below 1e-21.
    const auto logTotal = [&](double variable) {
        const double alpha = std::exp(-variable) / cutoff;
        const Balance rough{cutoff, alpha, exactRealSpaceError(cutoffs_.ensemble, cutoff, alpha),
                            rough_.at(alpha, job_)};
        return std::log(rough.total(calibration));
    };
    const double lowest = -std::log(std::min(highestAlpha_ * cutoff, 7.0));
    std::uintmax_t evaluations = 40;
    const double best =
        boost::math::tools::brent_find_minima(logTotal, lowest, lowest + 4, 11, evaluations).first;
    return at(cutoff, rounded(std::exp(-best) / cutoff, 4));
}

Balance MeshTrial::settle(const Balance& sketched, double target, const Calibration& calibration) const {
    // At the shortest cutoff there is accuracy to spare, and α is free to make the most of it.
    Balance settled = sketched.cutoff <= cutoffs_.shortest
                          ? bestAt(cutoffs_.shortest, calibration)
                          : at(sketched.cutoff, lockedAlpha_.value_or(rounded(sketched.alpha, 4)));
    const double needed = cutoffs_.neededFor(target, settled.alpha, settled.mesh, calibration);
    if (needed > cutoffs_.longest)
        return cutoffs_.shortest < cutoffs_.longest ? bestAt(cutoffs_.longest, calibration) : settled;
    settled.cutoff = std::min(roundedUp(needed, 3), cutoffs_.longest);
    settled.real = exactRealSpaceError(cutoffs_.ensemble, settled.cutoff, settled.alpha);
    return settled;
}

} // namespace p3m
