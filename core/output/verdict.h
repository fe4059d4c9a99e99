#pragma once

#include "core/reports/disagreement.h"
#include "core/reports/tuning_report.h"
#include "core/reports/validation_report.h"

namespace p3m {

/// The one thing to do next.
struct Advice {
    enum class Step { useAlpha, measure, tune, tuneOnMeasurement };
    Step step = Step::measure;
    std::string reason;                    ///< one sentence
    std::optional<double> alpha = {};      ///< for useAlpha; without it, the estimated optimum
    std::optional<double> slabFactor = {}; ///< the wider gap to take, if that is the remedy: see asSlab()
};

/// A result in plain words, the same in the window and on the command line.
struct Verdict {
    enum class Tone { neutral, good, caution };
    Tone tone = Tone::neutral;
    std::string headline;             ///< one sentence, on the settings as they stand and the α in use
    std::vector<std::string> details; ///< whole sentences, the most important first
    std::optional<bool> meetsTarget;  ///< empty without a target
    std::optional<Advice> advice = {};
    /// What share of the force the error is: "0.03% of the rms force". Empty if the headline says so itself.
    std::string share = {};
};

/// The estimated error, and whether it meets the target. It is the snapshot's, if the report has one that
/// guides advice. Each verdict is about the scenario's quantity.
Verdict verdictOf(const EstimateReport& report);

/// The measured error; then how far each branch is from its estimate, and why. Where the α in use is not
/// within those that were measured, it speaks of the best of them.
Verdict verdictOf(const ValidationReport& report);

/// The same for the α, target and unit of a later estimate of the same system and method. For an α beyond the
/// measured ones, it is the verdict on that estimate.
Verdict verdictOf(const ValidationReport& report, const EstimateReport& present);

/// Whether the tuned setting meets the target, by the error that it was tuned on.
Verdict verdictOf(const TuningReport& report);

} // namespace p3m
