#pragma once

#include "core/reports/tuning_report.h"
#include "core/scenario/saved/exploration.h"

namespace p3m {

/// The exploration once its lesson's solution is applied. Throws an InputError that names a wrong key.
Exploration solved(const Exploration& exploration);

/// A solution that leads to the method of one of the scenario's pins.
std::string solutionLeadingTo(const Scenario& scenario, std::size_t pin);

/// Part of the way from an estimate's scenario to another, for sliders to glide along. `share` is from 0
/// to 1. What has no values in between changes at the end.
Scenario onTheWay(const EstimateReport& from, const Scenario& to, double share);

/// The scenario with all that a challenge leaves to the student taken out, which tuning then chooses.
Scenario challengeOf(Scenario scenario);

/// How settings compare with the cheapest that meet the target.
struct Score {
    Score(const EstimateReport& estimate, const Setting& cheapest);

    bool meetsTarget = false;
    double overLeast = 0; ///< the modelled cost over the least

    /// None for a miss, and up to mostStars as the cost nears the least.
    int stars() const;
    static constexpr int mostStars = 3;
};

} // namespace p3m
