#include "core/tune/search/judged_search.h"

#include "core/support/number_text.h"
#include "core/support/rounding.h"

#include <algorithm>
#include <list>
#include <utility>

namespace p3m {
namespace {

// These steer the search, and were found by trial on the systems of the tests. None changes a reported error.

constexpr double aimAfterMiss = 0.9; ///< of the aim before, once the factors have had time to settle
constexpr double realSaving = 0.98;  ///< of the best cost, which is as exactly as the search finds it
constexpr double narrowMiss = 1.3;   ///< of the target: the factors of another mesh can be that far off
constexpr int roundsForBest = 12;
constexpr int roundsForAlternative = 3;
constexpr int mostConfirmations = 8;

/// The search in one space.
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
        std::optional<Judgement> found = converge({}, roundsForBest);
        if (!found) {
            found = lastResort();
            // Calibrated by that judgement, the estimates may now find something cheaper.
            if (auto cheaper = converge({.highestCost = found->setting.cost.total()}, roundsForBest / 2))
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
        const auto found = converge(restriction, roundsForAlternative);
        return found ? std::optional(withoutSlack(*found).setting) : std::nullopt;
    }

    /// Gives the best setting its confirmed error. If that misses, the search aims lower from now on.
    bool confirms(Setting& setting) {
        if (!judge_.confirm)
            return true;
        const Judgement whole = judge_.confirm(setting, job_.silent());
        if (whole.bound <= wholeTarget_) {
            setting = whole.setting;
            return true;
        }
        unconfirmed_.push_back({whole.setting, whole.bound});
        target_ = 0.98 * std::min(target_, wholeTarget_ * assess(setting).bound / boundedError(whole.bound));
        return false;
    }

    /// Whether aiming lower can still lead to a setting that is confirmed.
    bool hasHope() const {
        return unconfirmed_.empty() ||
               (std::isfinite(unconfirmed_.back().bound) && std::ssize(unconfirmed_) < mostConfirmations);
    }

    OutOfReach lastMiss() const {
        return {OutOfReach::Cause::measuredError, unconfirmed_.back().bound,
                unconfirmed_.back().setting.method};
    }

    void addTrialsTo(std::vector<Trial>& trials) const {
        trials.insert(trials.end(), unconfirmed_.begin(), unconfirmed_.end());
        for (const Judgement& judged : history_)
            trials.push_back({judged.setting, judged.bound});
    }

private:
    bool passes(const Judgement& judged) const { return judged.bound <= target_; }
    /// Whether the setting is needlessly accurate, so that a cheaper one may pass too.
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
        double aim = judge_.firstAim;
        for (int round = 0; round < mostRounds; ++round) {
            const auto proposal = search_.cheapest(aim * target_, restriction, Precision::standard);
            if (!proposal)
                break;
            const Judgement judged = assess(*proposal);
            if (!passes(judged)) {
                // The first proposals may miss while the factors are rough. Later ones aim ever lower.
                aim *= round >= mostRounds / 3 ? aimAfterMiss : 1;
            } else if (!best || judged.setting.cost.total() < best->setting.cost.total()) {
                best = judged;
                restriction.highestCost = (hasSlack(judged) ? 1 : realSaving) * judged.setting.cost.total();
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
    /// their error moves in steps that no factor foresees.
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

    /// At a fixed cutoff the cost falls only in steps of mesh and order, and the factors from one of them
    /// are off by tens of per cent at another. So cheaper ones that seem to miss narrowly are assessed too.
    Judgement cheapestNearMiss(Judgement best) {

        Restriction cheaper{.mostPoints = mostPoints_};
        for (int round = 0; round < (hasSlack(best) ? 10 : 4); ++round) {
            cheaper.highestCost = 0.999 * best.setting.cost.total();
            const auto proposal = search_.cheapest(narrowMiss * target_, cheaper, Precision::standard);
            if (!proposal)
                break;
            Judgement judged = assess(*proposal);
            // Its own factors give it a better α.
            if (!passes(judged) && judged.bound < narrowMiss * target_)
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
    std::vector<Trial> unconfirmed_;
};

/// One space's search, and what it offers at present.
struct Contender {
    Contender(const JudgedSpace& judged, double target, const Job& job)
        : search(judged.judge, judged.space, target, job) {}

    JudgedSearch search;
    std::optional<Tuning> offer;

    /// Without an offer afterwards, the space has nothing that meets the target.
    void renewOffer(bool wantsAlternatives, std::optional<OutOfReach>& nearestMiss) {
        try {
            if (!search.hasHope())
                throw search.lastMiss();
            const Setting best = search.best();
            offer = !wantsAlternatives ? Tuning{best}
                                       : withAlternatives(best, [this](const Restriction& restriction) {
                                             return search.alternative(restriction);
                                         });
        } catch (const OutOfReach& miss) {
            offer.reset();
            if (!nearestMiss || miss.bestError() < nearestMiss->bestError())
                nearestMiss = miss;
        }
    }
    double cost() const { return offer ? offer->best.cost.total() : unbounded; }
};

} // namespace

Tuning tuneWith(std::span<const JudgedSpace> spaces, const SearchAim& aim, const Job& job) {
    if (!(aim.target > 0))
        requirePositive(aim.target, "The target");
    std::list<Contender> contenders;
    std::optional<OutOfReach> nearestMiss;
    for (const JudgedSpace& each : spaces) {
        requireValid(each.space);
        const double share = 1.0 / static_cast<double>(spaces.size());
        const double done = share * static_cast<double>(contenders.size());
        contenders.emplace_back(each, aim.target, job.part(done, done + share));
        contenders.back().renewOffer(aim.wantsAlternatives, nearestMiss);
    }
    for (;;) {
        contenders.sort(
            [](const Contender& one, const Contender& other) { return one.cost() < other.cost(); });
        if (contenders.empty() || !contenders.front().offer)
            throw nearestMiss.value_or(OutOfReach(OutOfReach::Cause::estimatedError, unbounded));
        Contender& winner = contenders.front();
        if (winner.cost() >= aim.usefulBelow || winner.search.confirms(winner.offer->best))
            break;
        winner.renewOffer(aim.wantsAlternatives, nearestMiss);
    }

    Tuning tuning = *std::exchange(contenders.front().offer, std::nullopt);
    for (const Contender& contender : contenders) {
        for (const Setting& setting : contender.offer ? contender.offer->all() : std::vector<Setting>())
            tuning.alternatives.push_back(setting);
        contender.search.addTrialsTo(tuning.trials);
    }
    std::ranges::stable_sort(tuning.alternatives, {}, [](const Setting& one) { return one.cost.total(); });
    job.report(1, "Tuned");
    return tuning;
}

} // namespace p3m
