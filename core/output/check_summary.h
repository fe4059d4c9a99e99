#pragma once

#include "core/reports/check/check_report.h"

namespace p3m {

/// A check in plain words, the same in the window and on the command line. A text is empty where it does not
/// apply.
struct CheckSummary {
    struct Row {
        std::string label;
        std::string now;
        std::string proposed;
    };
    struct Change {
        std::vector<std::string> replaces; ///< "in.peptide, line 14: kspace_style pppm 0.0001"
        std::string lines;
    };

    std::optional<Grade> grade; ///< the worst of all stages
    std::string title;          ///< "Too coarse"
    std::string headline = {};  ///< why, and what to do
    std::string finding;        ///< the headline's first sentence
    std::string advice;         ///< the rest of it
    std::string run;            ///< what was graded, and at which temperature
    std::vector<Row> table;     ///< of the stage that was picked
    std::vector<Change> changes;
    std::string betterAlpha; ///< in place of a change: what another α gains, and where its line goes
    std::string alphaLine;   ///< in the engine's syntax
    Notes notes;             ///< the most urgent first
};

CheckSummary summaryOf(const CheckReport& report);

/// "30% less", "8% more" or "2.5 times as much".
std::string changeInWords(double ratio);
/// Of a step. Empty where the cost model does not know the run's platform, or nothing is proposed.
std::optional<double> timeRatioOf(const CheckReport& report);

} // namespace p3m
