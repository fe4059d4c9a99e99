#pragma once

#include "core/tune/cost.h"

#include <optional>
#include <string_view>

namespace p3m {

/// Why a tuned setting is offered: it is the cheapest by the model, differs from that in this way, or was
/// timed as the fastest.
enum class Distinction { cheapest, coarserMesh, shorterCutoff, lowerOrder, higherOrder, fastest };

/// What a search chooses of a method: it leaves out the influence function, which comes with the engine.
inline std::string describeChoice(Method method) {
    method.influence = Influence::standard;
    return describe(method);
}

/// Such as "coarser mesh".
std::string_view nameOf(Distinction distinction);

/// The error of the energy or the pressure that a setting was tuned on, in the user's unit.
struct QuantityOutcome {
    double error = 0; ///< the rms for random charges, or as in QuantityMeasurement
    double bound = 0; ///< what must meet the target: see boundOf()
    bool isMeasured = false;
};

/// A complete choice of parameters, with what it delivers and costs. Errors are absolute.
struct Setting {
    Method method;
    double alpha = 0;
    double total = 0; ///< estimated, with the exact mean of the real-space error; the worst frame's
    Cost cost;
    std::optional<double> measuredTotal = {}; ///< of the worst system measured
    Distinction distinction = Distinction::cheapest;
    std::optional<double> timedSeconds = {}; ///< of one step in the installed engine
    /// Estimated for the charges as they lie, if it was chosen by that.
    std::optional<double> snapshotTotal = {};
    std::optional<QuantityOutcome> quantity = {};

    /// The best that is known of the force error.
    double expectedTotal() const { return measuredTotal.value_or(snapshotTotal.value_or(total)); }
};

} // namespace p3m
