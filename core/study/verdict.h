#pragma once

#include "core/study/validation_report.h"

namespace p3m {

/// A result in plain words, the same in the window and on the command line.
struct Verdict {
    enum class Tone { neutral, good, caution };
    Tone tone = Tone::neutral;
    std::string headline;             ///< one sentence
    std::vector<std::string> details; ///< whole sentences, the most important first
};

/// The best α, its error, and whether the target is met.
Verdict verdictOf(const EstimateReport& report);

/// How far each branch is from its estimate and why, the best α by both, and what trusting the estimate
/// costs.
Verdict verdictOf(const ValidationReport& report);

} // namespace p3m
