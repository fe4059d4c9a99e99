#include "core/tune/search/judged_search.h"

#include "core/support/number_text.h"
#include "core/support/rounding.h"

#include <algorithm>

namespace p3m {
namespace {

/// The estimates propose a setting, its judgement calibrates them, and so on until the two agree.
class JudgedSearch {
public:
    JudgedSearch(const ErrorJudge& judge, const SearchSpace& space, double target, const Job& job)
        : judge_(judge), space_(space), wholeTarget_(target), target_(target), job_(job),
          search_(space, judge.costs, job.silent(), judge.hints),
          mostPoints_(space.mesh || !judge.measures
                          ? unbounded
                          : std::max(0x1p24, 64.0 * static_cast<double>(space.ensemble.charges.charged))) {}

    Setting best() {
        requireRoomBeside(search_.layers(), target_);
        if (target_ < judge_.floor) {
            const Setting finest = search_.mostAccurate(mostPoints_);
            if (const double error = search_.calibratedTotal(finest); error >= judge_.floor)
                throw OutOfReach(OutOfReach::Cause::estimatedError, error, finest.method);
            throw OutOfReach(judge_.measures ? OutOfReach::Cause::referenceAccuracy
                                             : OutOfReach::Cause::rounding,
                             judge_.floor);
        }
        std::optional<Judgement> found = converge({}, 12);
        if (!found) {
            found = lastResort();
            // Calibrated by that judgement, the estimates may now find something cheaper.
            if (auto cheaper = converge({.highestCost = found->setting.cost.total()}, 6))
                found = cheaper;
        }
        const bool cutoffIsFixed = shortestCutoffOf(space_) == longestCutoffOf(space_);
        return (cutoffIsFixed ? cheapestNearMiss(*found) : withoutSlack(*found)).setting;
    }

    /// Assesses only the one mesh and order that the calibrated estimates propose.
    std::optional<Setting> alternative(Restriction restriction) {
        restriction.mostPoints = std::min(restriction.mostPoints, mostPoints_);
        const auto proposal = search_.cheapest(target_, restriction, Precision::rough);
        if (!proposal)
            return std::nullopt;
        restriction.lowestOrder = restriction.highestOrder = proposal->method.order;
        restriction.fewestPoints = pointCount(proposal->method.mesh);
        const auto found = converge(restriction, 3);
        return found ? std::optional(withoutSlack(*found).setting) : std::nullopt;
    }

    /// Gives the setting its confirmed error. If that misses, the search aims lower from now on.
    bool confirms(Setting& setting) {
        if (!judge_.confirm)
            return true;
        const Judgement whole = judge_.confirm(setting, job_.silent());
        if (!(whole.bound <= wholeTarget_)) {
            target_ =
                0.98 * std::min(target_, wholeTarget_ * assess(setting).bound / boundedError(whole.bound));
            return false;
        }
        setting = whole.setting;
        return true;
    }

private:
    bool passes(const Judgement& judged) const { return judged.bound <= target_; }
    /// It is needlessly accurate.
    bool hasSlack(const Judgement& judged) const {
        return judged.bound < 0.7 * target_ || (judged.error < 0.6 * target_ && judged.bound < 0.9 * target_);
    }

    Judgement assess(const Setting& setting) {
        for (const Judgement& earlier : history_)
            if (earlier.setting.method == setting.method && earlier.setting.alpha == setting.alpha)
                return earlier;
        // How many settings it takes is not known beforehand, so each fills a fifth of what is left.
        const double left = std::pow(0.8, static_cast<double>(history_.size()));
        history_.push_back(judge_.assess(setting, job_.part(1 - left, 1 - 0.8 * left)));
        calibrate(history_.back());
        return history_.back();
    }

    /// Scales each part of the estimate to its judgement, and both so that the total is the bound.
    void calibrate(const Judgement& judged) {
        const ErrorParts expected = search_.hinted(judged.setting, Precision::standard);
        const double parts = std::hypot(judged.real, judged.mesh);
        const double layerShare = std::min(search_.layers() / judged.bound, 1.0);
        const double common = std::max(judged.bound * std::sqrt(1 - squared(layerShare)) / parts, 0.5);
        // A part far below the other is lost in rounding. A symmetric crystal can have no error at all.
        const auto factor = [&](double found, double estimated) {
            const double ratio = common * found / estimated;
            if (!std::isfinite(ratio) || std::max(found, estimated) < 1e-3 * judged.bound)
                return 1.0;
            return std::clamp(ratio, 1e-3, 1e6);
        };
        search_.calibrate(judged.setting,
                          {factor(judged.real, expected.real), factor(judged.mesh, expected.mesh)});
    }

    /// The cheapest passing setting among the proposals, which end when none promises a real saving.
    std::optional<Judgement> converge(Restriction restriction, int mostRounds) {
        restriction.mostPoints = std::min(restriction.mostPoints, mostPoints_);
        std::optional<Judgement> best;
        double aim = 0.97;
        for (int round = 0; round < mostRounds; ++round) {
            const auto proposal = search_.cheapest(aim * target_, restriction, Precision::standard);
            if (!proposal)
                break;
            const Judgement judged = assess(*proposal);
            if (!passes(judged)) {
                // The first proposals may miss for want of factors. Later ones aim ever lower.
                aim *= round >= mostRounds / 3 ? 0.9 : 1;
            } else if (!best || judged.setting.cost.total() < best->setting.cost.total()) {
                best = judged;
                restriction.highestCost = (hasSlack(judged) ? 1 : 0.98) * judged.setting.cost.total();
            } else {
                break;
            }
        }
        return best;
    }

    /// The most accurate setting, if it passes. Otherwise the target is out of reach.
    Judgement lastResort() {
        std::optional<Judgement> least;
        // Each judgement moves the best α a little.
        for (int round = 0; round < 3; ++round) {
            const Setting finest = search_.mostAccurate(mostPoints_);
            const double expected = search_.calibratedTotal(finest);
            if (judge_.measures && !space_.mesh && expected > target_)
                throw OutOfReach(OutOfReach::Cause::meshSize, expected, finest.method);
            Judgement judged = assess(finest);
            if (passes(judged))
                return judged;
            if (!least || judged.bound < least->bound)
                least = judged;
        }
        throw OutOfReach(judge_.measures ? OutOfReach::Cause::measuredError
                                         : OutOfReach::Cause::estimatedError,
                         least->bound, least->setting.method);
    }

    /// Shortens the cutoff of a setting that is far better than asked. Ordered systems need this, since
    /// their error moves in steps that no factors foresees.
    Judgement withoutSlack(Judgement judged) {
        double failing = shortestCutoffOf(space_);
        for (int round = 0; round < 10 && hasSlack(judged); ++round) {
            const double passing = judged.setting.method.cutoff;
            const double cutoff = round == 0 ? failing : rounded(std::sqrt(failing * passing), 3);
            if (cutoff >= passing || (round > 0 && cutoff <= failing))
                break;
            const Judgement shorter = assess(search_.withCutoff(judged.setting, cutoff));
            if (passes(shorter))
                judged = shorter;
            else
                failing = cutoff;
        }
        return judged;
    }

    /// At a fixed cutoff the cost falls only in steps of mesh and order, and a factors from one of them
    /// is off by tens of per cent at another. So cheaper ones that seem to miss narrowly are assessed too.
    Judgement cheapestNearMiss(Judgement best) {
        constexpr double narrowly = 1.3;
        Restriction cheaper{.mostPoints = mostPoints_};
        for (int round = 0; round < (hasSlack(best) ? 10 : 4); ++round) {
            cheaper.highestCost = 0.999 * best.setting.cost.total();
            const auto proposal = search_.cheapest(narrowly * target_, cheaper, Precision::standard);
            if (!proposal)
                break;
            Judgement judged = assess(*proposal);
            // Its own factors gives it a better α.
            if (!passes(judged) && judged.bound < narrowly * target_)
                judged = assess(search_.withBestAlpha(judged.setting));
            if (passes(judged))
                best = judged;
            else
                cheaper.tried.push_back(proposal->method);
        }
        return best;
    }

    const ErrorJudge& judge_;
    SearchSpace space_;
    double wholeTarget_;
    double target_; ///< lower than that once a confirmation has failed
    Job job_;
    SettingSearch search_;
    double mostPoints_; ///< of a mesh that is worth the time and memory to measure
    std::vector<Judgement> history_;
};

Tuning judgedTuning(const ErrorJudge& judge, const SearchSpace& space, double target, bool withOthers,
                    const Job& job) {
    if (!(target > 0))
        requirePositive(target, "The target");
    requireValid(space);
    JudgedSearch search(judge, space, target, job);
    // Each miss lowers the aim, so this ends: at the latest, the aim falls out of reach.
    for (;;) {
        Tuning tuning{search.best()};
        if (withOthers)
            tuning = withAlternatives(
                tuning.best, [&](const Restriction& restriction) { return search.alternative(restriction); });
        if (search.confirms(tuning.best)) {
            job.report(1, "Tuned");
            return tuning;
        }
    }
}

} // namespace

Tuning tuneWith(const ErrorJudge& judge, const SearchSpace& space, double target, const Job& job) {
    return judgedTuning(judge, space, target, true, job);
}

Setting cheapestWith(const ErrorJudge& judge, const SearchSpace& space, double target, const Job& job) {
    return judgedTuning(judge, space, target, false, job).best;
}

} // namespace p3m
