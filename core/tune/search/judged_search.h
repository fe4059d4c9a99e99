#pragma once

#include "core/tune/search/tuner.h"

namespace p3m {

// Tuning on an error that is too costly to search on, such as one that is measured.
//
// A Setting is one complete choice of mesh, order, cutoff and α, and a SearchSpace holds those that are
// allowed. The estimates for random charges are quick, so SettingSearch finds the cheapest setting by them.
// An ErrorJudge then tells the true error of that one setting, in two parts: the cutoff's and the mesh's.
//
// Each part over its estimate is one of the ErrorFactors. The next round scales the estimates by those, and
// so comes closer. The rounds end when no setting promises a real saving over the best that has passed. If
// the judge has ErrorHints, they give rough factors for settings that it has not seen.
//
// A judge may take a shortcut, such as a sample of the charges. The winner is then confirmed without it. If
// that fails, its search aims lower and goes on.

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
    /// Has the last word on the winner. A bound that is not finite rules out the winner's whole space.
    Judging confirm = {};
    /// The share of the target that proposals aim at. One that just misses, by scatter, wastes a round.
    double firstAim = 0.97;
};

struct JudgedSpace {
    SearchSpace space;
    ErrorJudge judge;
};

struct SearchAim {
    double target = 0;
    bool wantsAlternatives = true; ///< within each space, beside the best of each
    /// A winner that costs this many seconds or more is of no use, and so is not confirmed.
    double usefulBelow = unbounded;
};

/// The cheapest setting found whose bound meets the target. Every setting returned was assessed as it stands.
/// If no space has one, it throws the OutOfReach of the nearest miss.
Tuning tuneWith(std::span<const JudgedSpace> spaces, const SearchAim& aim, const Job& job = {});

} // namespace p3m
