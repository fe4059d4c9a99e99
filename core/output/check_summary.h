#pragma once

#include "core/reports/check/check_report.h"

namespace p3m {

/// A check in plain words, the same in the window and on the command line. Each is one or two whole
/// sentences, but for the settings, and is empty where it does not apply.
struct CheckSummary {
    std::string settings;   ///< "pppm 1e-4: mesh 15, order 5, cutoff 10 Å, α = 0.269/Å, ik"
    std::string error;      ///< what they deliver, in force units and relative
    std::string belief;     ///< what the engine reports
    std::string target;     ///< whether they meet it
    std::string usual;      ///< in place of a target: what others ask for
    std::string layers;     ///< what a slab's images leave
    std::string quantities; ///< the errors of the energy and the pressure

    std::string advice;        ///< to keep them, or what a change gains
    std::string proposal;      ///< its settings
    std::string proposalError; ///< what they deliver
    std::string proposalQuantities;

    std::string betterAlpha; ///< in place of a proposal: what another α gains, and where its line goes
    std::string alphaLine;   ///< in the engine's syntax

    std::vector<std::string> replaces;   ///< "in.peptide, line 14: kspace_style pppm 0.0001"
    std::vector<std::string> unmodelled; ///< what the numbers leave out
};

CheckSummary summaryOf(const CheckReport& report);

} // namespace p3m
