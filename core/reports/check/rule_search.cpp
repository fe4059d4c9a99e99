#include "core/reports/check/rule_search.h"

#include "core/engines/run_reader.h"
#include "core/forces/mesh_sum.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <cmath>

namespace p3m {
namespace {

struct Attempt {
    RuleChoice choice;
    std::vector<double> usedShares = {}; ///< see RuleOutcome
    double cost = 0;                     ///< of one step of each stage
};

/// The largest of 1, 1.5, 2, 3, 5 and 7 times a power of ten that is not above the value.
double roundAccuracyBelow(double value) {
    const double power = std::pow(10.0, std::floor(std::log10(value) + 1e-9));
    for (const double digit : {7.0, 5.0, 3.0, 2.0, 1.5})
        if (digit * power <= value * (1 + 1e-9))
            return rounded(digit * power, 2);
    return rounded(power, 1);
}

/// What is known of the accuracies at one order.
struct OrderSearch {
    int order = 0;
    double failing = 0; ///< the tightest that has failed, or that may not be asked for
    double passing = 0; ///< the loosest that has passed
    std::optional<double> guess = {};

    std::optional<Attempt> nextAttempt(const StageGroup& group, double commonGuess, const Job& job) const {
        constexpr double tightest = 1e-9; // an engine's own arithmetic is no better
        // A mesh is rounded up, so an accuracy a little looser than the guess often does as well.
        const double accuracy =
            roundAccuracyBelow(std::min(1.2 * guess.value_or(commonGuess), 0.999 * failing));
        if (accuracy <= passing || accuracy < tightest)
            return std::nullopt;
        Attempt attempt{{{accuracy, order}, {}}};
        try {
            for (const JudgedStage& stage : group.stages) {
                const RuleOutcome outcome =
                    readerOf(*stage.run).applyRule(*stage.run, attempt.choice.rule, job);
                MeshSum::requireRoomFor(outcome.method);
                attempt.choice.settings.push_back({outcome.method, outcome.alpha});
                attempt.usedShares.push_back(outcome.usedShare);
                attempt.cost += stage.assessor->costsIn(*stage.run).of(outcome.method).total();
            }
        } catch (const InputError&) {
            return std::nullopt; // the engine would refuse it, or its mesh is too large to measure
        }
        return attempt;
    }
};

std::vector<OrderSearch> ordersToSearch(const StageGroup& group, const Locks& locks, double loosest) {
    const double failing = 1.01 * loosest;
    const JudgedStage& lead = group.lead();
    // What another order does to a stage that is not known cannot be told.
    if (locks.order || !group.whyUnjudged.empty())
        return {{lead.present.setting.method.order, failing}};
    const EngineLimits advised = adviceLimitsOf(*lead.run, lead.assessor->prepared().ensemble().cell);
    constexpr int lowestUseful = 4; // below it, the engine's own estimate of its error is poor
    std::vector<OrderSearch> orders;
    for (int order = advised.highestOrder;
         order >= std::min(std::max(advised.lowestOrder, lowestUseful), advised.highestOrder); --order)
        orders.push_back({order, failing});
    return orders;
}

double excessOf(const Attempt& attempt, const Demand& demand, const Locks& locks) {
    double excess = 0;
    for (std::size_t index = 0; index < demand.group.stages.size(); ++index) {
        const JudgedStage& stage = demand.group.stages[index];
        const Setting& setting = attempt.choice.settings[index];
        const Method& present = stage.present.setting.method;
        const bool changesScheme =
            setting.method.scheme != present.scheme || setting.method.interlaced != present.interlaced;
        if ((locks.scheme && changesScheme && !stage.isUnsound) ||
            !stage.assessor->runsAsModelled(setting.method, *stage.run))
            return unbounded;
        // In the box that a barostat leaves, the engine may round its mesh less luckily.
        const double allowance = stage.followsBarostat ? std::max(1.0, 1 / attempt.usedShares[index]) : 1;
        excess = std::max(excess, allowance * demand.excessIn(stage, stage.assess(setting)));
    }
    return excess;
}

} // namespace

// An engine's error is about proportional to the accuracy that it is asked for. So each measurement tells,
// for its order, which accuracy would just do. The cheapest such guess is measured next, until none beats the
// best.
std::optional<RuleChoice> searchRules(const Demand& demand, const Locks& locks, std::vector<Trial>& trials,
                                      const Job& job) {
    constexpr int mostRounds = 12;
    const JudgedStage& lead = demand.group.lead();
    double loosest = 1e-2;
    double guess = 1e-4;
    for (const JudgedStage& stage : demand.group.stages) {
        if (const std::optional<AccuracyRule> own = readerOf(*stage.run).ruleOf(*stage.run)) {
            loosest = std::min(loosest, own->accuracy);
            guess = std::min(&stage == &lead ? unbounded : guess,
                             own->accuracy / demand.excessIn(stage, stage.present));
        }
    }
    std::vector<OrderSearch> orders = ordersToSearch(demand.group, locks, loosest);
    std::optional<RuleChoice> best;
    double bestCost = unbounded;
    for (int round = 0; round < mostRounds; ++round) {
        job.report(1.0 * round / mostRounds, "Trying accuracies");
        std::optional<Attempt> next;
        for (OrderSearch& order : orders)
            if (auto attempt = order.nextAttempt(demand.group, guess, job.silent());
                attempt && attempt->cost < (next ? next->cost : bestCost))
                next = std::move(attempt);
        if (!next)
            break;
        const double excess = excessOf(*next, demand, locks);
        const double accuracy = next->choice.rule.accuracy;
        OrderSearch& order = *std::ranges::find(orders, next->choice.rule.order, &OrderSearch::order);
        order.guess = guess = accuracy / std::clamp(excess, 1e-2, 1e2);
        trials.push_back({lead.assess(next->choice.settings.front()).setting, demand.goal().aim * excess});
        if (excess <= 1) {
            order.passing = accuracy;
            best = next->choice;
            bestCost = next->cost;
        } else {
            order.failing = accuracy;
        }
    }
    return best;
}

} // namespace p3m
