#pragma once

#include "core/reports/check/demand.h"

namespace p3m {

/// An accuracy and an order, and what the engine makes of them in each stage of the group.
struct RuleChoice {
    AccuracyRule rule;
    std::vector<Setting> settings;
};

/// For a group whose box changes: the cheapest rule that meets the demand in every stage, if one is found. It
/// never asks for less than the present rule, so a stage that was not judged gains too. Adds what it tries to
/// `trials`.
std::optional<RuleChoice> searchRules(const Demand& demand, const Locks& locks, std::vector<Trial>& trials,
                                      const Job& job);

} // namespace p3m
