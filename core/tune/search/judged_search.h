#pragma once

#include "core/tune/search/tuner.h"

// Tuning on an error that is too costly to search on: one that is measured, a snapshot's, or the pressure's.
namespace p3m {

/// What a judge finds of a setting. All is in the unit of the target.
struct Judgement {
    Setting setting; ///< with what was found filled in
    double real = 0;
    double mesh = 0;
    double error = 0; ///< the whole
    double bound = 0; ///< the error with its margin, which must meet the target
};

using Judging = std::function<Judgement(const Setting&, const Job&)>;

struct ErrorJudge {
    Judging assess;
    CostModel costs;
    ErrorHints hints = {};
    bool measures = false; ///< so a mesh must fit in memory
    double floor = 0;      ///< it can tell no smaller error
    Judging confirm = {};  ///< has the last word on the best setting, if `assess` takes a shortcut
};

/// The cheapest setting found whose bound meets the target. Every setting returned was assessed as it stands.
Tuning tuneWith(const ErrorJudge& judge, const SearchSpace& space, double target, const Job& job = {});

/// The best of tuneWith(), without the work on alternatives.
Setting cheapestWith(const ErrorJudge& judge, const SearchSpace& space, double target, const Job& job = {});

} // namespace p3m
