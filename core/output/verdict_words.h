#pragma once

#include "core/output/tuning_words.h"
#include "core/output/verdict.h"

// What the verdicts on the force, on a slab's layers and on the other quantities share.
namespace p3m {

/// Of the force: "6.7e-6 kcal/mol/Å", or "3e-6 of the rms force".
std::string errorInWords(const EstimateReport& report, double error);
/// "α = 0.269/Å".
std::string alphaInWords(const EstimateReport& report, double alpha, int digits = 3);
/// The error over the target, which is 0 without one.
double shareOfTarget(const EstimateReport& report, double error);
/// Ends the headline with how this error stands to the target, if there is one.
void judgeAgainstTarget(const EstimateReport& report, double error, Verdict& verdict);
void giveAdvice(const std::optional<Advice>& advice, Verdict& verdict);

/// To widen a slab's gap, if its `layers` take most of the target, or without one of the `best` total.
std::optional<Advice> adviceOnLayers(const EstimateReport& report, double layers, double best);

/// For a scenario about the energy or the pressure.
Verdict quantityVerdictOf(const EstimateReport& report);
Verdict quantityVerdictOf(const ValidationReport& report, const EstimateReport& present);
Verdict quantityVerdictOf(const TuningReport& report);

} // namespace p3m
