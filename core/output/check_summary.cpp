#include "core/output/check_summary.h"

#include "core/output/tuning_words.h"
#include "core/output/verdict_words.h"
#include "core/support/number_text.h"

namespace p3m {
namespace {

std::string forceInWords(const CheckReport& report, double force) {
    const Units& units = unitsOf(report.estimate.system.units);
    return formatNumber(force, 2) + " " + std::string(units.force);
}

/// "0.0081 kcal/mol/Å, or 4.1e-4 of the Coulomb force".
std::string errorBothWays(const CheckReport& report, double error) {
    const ForceScale& scale = report.estimate.scale;
    return forceInWords(report, error) + ", or " + formatNumber(error / scale.force, 2) +
           (error < scale.force ? " of " : " times ") +
           std::string(scale.isRmsForce() ? "the Coulomb force" : scale.label());
}

std::string settingInWords(const CheckReport& report, const Setting& setting) {
    const Units& units = unitsOf(report.estimate.system.units);
    const Method& method = setting.method;
    const std::string length(units.nanometres ? units.length : "");
    return "mesh " + formatMeshSize(method.mesh) + ", order " + std::to_string(method.order) + ", cutoff " +
           formatNumber(method.cutoff, 6) + (length.empty() ? "" : " " + length) + ", " +
           alphaInWords(report.estimate, setting.alpha, 4) + ", " + std::string(nameOf(method.scheme)) +
           (method.interlaced ? ", interlaced" : "") +
           (method.slab ? ", slab factor " + formatNumber(method.slab->factor, 4) : "");
}

std::string quantityInWords(const CheckReport& report, Quantity quantity, double amount) {
    return formatNumber(amount, 2) + " " +
           std::string(unitOf(quantity, unitsOf(report.estimate.system.units)));
}

std::string quantitiesInWords(const CheckReport& report, const Assessment& checked) {
    if (!checked.energyError)
        return "";
    std::string text =
        "The energy is off by " + quantityInWords(report, Quantity::energy, *checked.energyError);
    text += checked.pressureError
                ? ", and the pressure by " +
                      quantityInWords(report, Quantity::pressure, *checked.pressureError) + "."
                : ". A slab's pressure has no formula here.";
    const Quantity quantity = report.estimate.scenario.quantity;
    if (const auto& outcome = checked.setting.quantity)
        text += " In other frames, allow " + quantityInWords(report, quantity, outcome->bound) + " for the " +
                std::string(nameOf(quantity)) + ".";
    return text;
}

/// For settings that were chosen by their force error.
std::string pressureCaution(const CheckReport& report, const Assessment& checked) {
    const bool triples =
        std::abs(checked.pressureError.value_or(0)) > 3 * std::abs(report.present.pressureError.value_or(0));
    return triples && !checked.setting.quantity
               ? " That is more than now: if it matters, set a target on the pressure."
               : "";
}

std::string layersInWords(const CheckReport& report) {
    const Assessment& present = report.present;
    if (!present.setting.method.slab)
        return "";
    return "The slab's images leave " + forceInWords(report, present.layers) +
           (present.layers > 0.7 * present.error.value
                ? ", which is most of the error. No α or mesh removes that: only a wider gap does."
                : " of that.");
}

std::string deliveryInWords(const CheckReport& report, const Assessment& checked) {
    if (report.isPerfectLattice)
        return "About " + errorBothWays(report, checked.judgedError) + ", once the charges move.";
    return errorBothWays(report, checked.error.value) + " (rms, measured" +
           (report.frames > 1 ? " on the worst of " + std::to_string(report.frames) + " frames)." : ").");
}

std::string beliefInWords(const CheckReport& report) {
    const std::string engine(titleOf(report.run->engine));
    const std::optional<double> reported = report.reportedError();
    if (!reported)
        return report.isAsInRun ? engine + " reports no force error of its own." : "";
    const double error = report.present.judgedError;
    // Beside the engine's own floor, which is known only roughly, a ratio would mislead.
    if (error < 3 * report.run->errorFloor)
        return engine + " believes " + forceInWords(report, *reported) + ".";
    const double ratio = *reported / error;
    return engine + " believes " + forceInWords(report, *reported) +
           (ratio > 1.2    ? ", so you are " + formatNumber(ratio, 2) + " times as accurate as it says."
            : ratio < 0.83 ? ", but the error is " + formatNumber(1 / ratio, 2) + " times that."
                           : ", which is about right.");
}

std::string targetInWords(const CheckReport& report, double target) {
    const Quantity quantity = report.estimate.scenario.quantity;
    const std::string stated = quantity == Quantity::force ? errorBothWays(report, target)
                                                           : quantityInWords(report, quantity, target);
    if (report.meetsTarget.value_or(false))
        return "Met: it is " + stated + ".";
    if (report.isUnsound)
        return "Missed, whatever is measured here: it is " + stated + ".";
    const double overTarget = report.present.judgedAmount() / target;
    return "Missed" + (overTarget >= 1.1 ? " by a factor of " + formatNumber(overTarget, 2) : " narrowly") +
           ": it is " + stated + ".";
}

/// "30% less", "8% more" or "2.5 times as much".
std::string changeInWords(double ratio) {
    if (ratio >= 2)
        return formatNumber(ratio, 2) + " times as much";
    const double percent = std::round(100 * std::abs(ratio - 1));
    return percent == 0 ? "as much" : formatNumber(percent) + (ratio < 1 ? "% less" : "% more");
}

std::string timeInWords(const Setting& proposed, const Setting& present) {
    if (proposed.timedSeconds && present.timedSeconds)
        return "a step takes " + changeInWords(*proposed.timedSeconds / *present.timedSeconds) +
               " time, as timed here (" + formatSeconds(*proposed.timedSeconds) + " against " +
               formatSeconds(*present.timedSeconds) + ")";
    return "the mesh takes " + changeInWords(proposed.cost.mesh() / present.cost.mesh()) +
           " time, and a step " + changeInWords(proposed.cost.total() / present.cost.total()) +
           ", by a model of one core";
}

std::string adviceInWords(const CheckReport& report) {
    const std::optional<bool> meetsTarget = report.meetsTarget;
    if (report.isUnsound)
        return "Change the settings: for a slab, " + std::string(titleOf(report.run->engine)) +
               " computes wrong forces with " + std::string(nameOf(report.present.setting.method.scheme)) +
               ".";
    if (!report.proposed)
        return std::string(report.isAsInRun ? "Keep what you have" : "These settings will do") +
               ": nothing " + (meetsTarget ? "that meets the target" : "as accurate") +
               " is clearly faster." +
               (report.isAsInRun ? "" : " They are not the run's own, so export their lines.");
    const std::string judged(nameOf(report.estimate.scenario.quantity));
    const std::string opening = !meetsTarget   ? "Change the settings. With no more " + judged + " error, "
                                : *meetsTarget ? "Change the settings. Still within the target, "
                                               : "Change the settings to meet the target. Then ";
    return opening + timeInWords(report.proposed->setting, report.present.setting) + ".";
}

std::string betterAlphaInWords(const CheckReport& report, const BetterAlpha& better) {
    const Assessment& checked = better.checked;
    std::string text = "On the same mesh, " + alphaInWords(report.estimate, checked.setting.alpha, 4) +
                       " leaves " + changeInWords(checked.error.value / report.present.error.value) +
                       " error: " + errorBothWays(report, checked.error.value) + ". ";
    for (const std::string& sentences :
         {quantitiesInWords(report, checked) + pressureCaution(report, checked), better.line.sideEffect})
        text += sentences.empty() ? "" : sentences + " ";
    return text + "To set it, put this line " + better.line.place + ":";
}

/// Settings that are only as good as poor ones are no good advice.
std::string cautionInWords(const CheckReport& report) {
    constexpr double coarseShare = 0.01; // ten times what the engines' usual settings leave in water
    const double share = report.proposed.value_or(report.present).judgedError / report.estimate.scale.force;
    if (share <= coarseShare)
        return "";
    return " But an error of " + formatNumber(100 * share, 2) +
           "% of the force is large: for better settings, give a relative target such as 1e-3.";
}

} // namespace

CheckSummary summaryOf(const CheckReport& report) {
    const Run& run = *report.run;
    CheckSummary summary{.settings = (report.isAsInRun ? run.accuracy : "not the run's own") + ": " +
                                     settingInWords(report, report.present.setting),
                         .error = deliveryInWords(report, report.present),
                         .belief = beliefInWords(report),
                         .advice = adviceInWords(report) + cautionInWords(report),
                         .unmodelled = run.unmodelled};
    summary.layers = layersInWords(report);
    summary.quantities = quantitiesInWords(report, report.present);
    if (report.isPerfectLattice)
        summary.error += " They start on a perfect lattice, where " +
                         forceInWords(report, report.present.error.value) +
                         " is measured, so the estimate for disordered charges counts too. A later frame, "
                         "as --snapshot, gives firmer advice.";
    if (const auto target = report.estimate.scenario.target)
        summary.target = targetInWords(report, *target * report.estimate.divisor());
    else
        summary.usual = recordOf(run.engine).usualAccuracy;
    if (report.proposed) {
        summary.proposal = settingInWords(report, report.proposed->setting);
        summary.proposalError = deliveryInWords(report, *report.proposed);
        summary.proposalQuantities =
            quantitiesInWords(report, *report.proposed) + pressureCaution(report, *report.proposed);
    }
    if (report.betterAlpha) {
        summary.betterAlpha = betterAlphaInWords(report, *report.betterAlpha);
        summary.alphaLine = report.betterAlpha->line.text;
    }
    summary.replaces = describeReplaced(report.input);
    return summary;
}

} // namespace p3m
