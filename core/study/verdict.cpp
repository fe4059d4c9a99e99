#include "core/study/verdict.h"

#include "core/support/number_text.h"

namespace p3m {
namespace {

std::string shareInWords(double share) {
    if (share >= 1)
        return formatNumber(share, 2) + " times";
    if (share >= 1e-3)
        return formatNumber(100 * share, 2) + "% of";
    if (share < 1e-9)
        return formatNumber(share, 2) + " of";
    const bool millions = share >= 1e-6;
    const std::string parts = formatNumber(share * (millions ? 1e6 : 1e9), 2);
    return parts + (parts == "1" ? " part per " : " parts per ") + (millions ? "million of" : "billion of");
}

/// "6.7e-6 kcal/mol/Å", or "3e-6 of the rms force".
std::string errorInWords(const EstimateReport& report, double error) {
    return formatNumber(error / report.divisor(), 2) + " " +
           (report.scenario.relative ? "of " + std::string(report.scale.label()) : report.errorUnit());
}

std::string alphaInWords(const EstimateReport& report, double alpha) {
    const Units& units = unitsOf(report.system.units);
    return "α = " + formatNumber(alpha) + (units.nanometres ? "/" + std::string(units.length) : "");
}

std::string factorInWords(double factor) {
    return factor < 2 ? formatNumber(100 * (factor - 1), 2) + "% more"
                      : formatNumber(factor, 2) + " times as much";
}

/// Ends the headline with how this error stands to the target, if there is one.
void judgeAgainstTarget(const EstimateReport& report, double error, Verdict& verdict) {
    if (report.scenario.target) {
        const double excess = error / report.divisor() / *report.scenario.target;
        const bool met = excess <= 1; // false for a value that is not finite
        verdict.headline += met          ? ": target met"
                            : excess < 2 ? ": target missed by " + formatNumber(100 * (excess - 1), 2) + "%"
                                         : ": target missed by a factor of " + formatNumber(excess, 2);
        verdict.tone = met ? Verdict::Tone::good : Verdict::Tone::caution;
    }
    verdict.headline += '.';
}

/// Within 10%, or within what chance allows for so many charges.
bool agrees(const std::optional<Measurement>& ratio) {
    return !ratio || std::abs(ratio->value - 1) <=
                         std::max(0.1, 2.5 * ratio->uncertainty / std::max(ratio->value, 1.0));
}

std::string ratioInWords(const Measurement& ratio) {
    return formatNumber(ratio.value, ratio.value < 1 ? 2 : 3) + " ± " +
           formatNumber(ratio.uncertainty, ratio.uncertainty < 0.1 ? 1 : 2);
}

/// The cause of a gap that lies in the settings and not in the structure, if there is one.
std::optional<std::string> reasonInSettings(const ValidationReport& report) {
    const Ensemble& ensemble = report.estimate.system.ensemble;
    const double width = ensemble.cell.reduced().narrowestWidth();
    if (ensemble.charges.charged < 20)
        return "The estimate is a mean over random places, and so few charges can lie far from it.";
    if (report.comparison.alpha * width < 3 || report.estimate.method.cutoff > 2 * width)
        return "At this α and cutoff the sums reach around the cell, so a few periodic images and long waves "
               "decide the error, and it is far from a mean.";
    if (report.comparison.alpha * ensemble.neighbourDistance() > 8 &&
        report.inhomogeneity.pairsWithinRadius < 1.3)
        return "At so large an α the error comes from a few very close pairs, which one configuration may or "
               "may not have.";
    return std::nullopt;
}

/// What lowers an error, with the number that shows it.
std::string cancellationReason(const Inhomogeneity& structure) {
    if (structure.longWaveStructure < 0.6)
        return "the charges screen each other (at long waves S(k) is " +
               formatNumber(structure.longWaveStructure, 2) +
               ", against 1 at random), so the errors that they cause partly cancel.";
    return "the errors that different charges cause partly cancel, as they do where charges are ordered.";
}

std::string realSpaceReason(const Measurement& ratio, const Inhomogeneity& structure) {
    const bool bunched = structure.densityContrast > 3;
    if (ratio.value > 1)
        return std::string("The real-space error is above its estimate: ") +
               (bunched
                    ? "the charges are bunched, and more of them lie just beyond the cutoff than at random."
                    : "the forces from just beyond the cutoff add up, as they do where charges are ordered.");
    return "The real-space error is below its estimate: " +
           (bunched ? "the charges are bunched, so that fewer lie just beyond the cutoff than at random, or "
                      "they come in nearly neutral groups."
                    : cancellationReason(structure));
}

std::string meshReason(const Measurement& ratio, const Inhomogeneity& structure) {
    const std::string closePairs =
        "close pairs are " + formatNumber(structure.pairsWithinRadius, 2) +
        " times as common as in a random system, and the mesh errs most for close pairs.";
    if (ratio.value < 1)
        return "The mesh error is below its estimate: " +
               (structure.pairsWithinRadius < 0.7 && structure.longWaveStructure >= 0.6
                    ? closePairs
                    : cancellationReason(structure));
    return "The mesh error is above its estimate: " +
           (structure.pairsWithinRadius > 1.3
                ? closePairs
                : "the errors that different charges cause add up, as they do where charges are ordered.");
}

void explainGaps(const ValidationReport& report, Verdict& verdict) {
    const Comparison& comparison = report.comparison;
    if (const auto reason = reasonInSettings(report)) {
        verdict.details.push_back(*reason);
        return;
    }
    if (!agrees(comparison.reciprocal))
        verdict.details.push_back(meshReason(*comparison.reciprocal, report.inhomogeneity));
    if (agrees(comparison.real))
        return;
    const std::string reason = realSpaceReason(*comparison.real, report.inhomogeneity);
    const bool repeats = verdict.details.back().ends_with(reason.substr(reason.find(':')));
    verdict.details.push_back(repeats ? "The same lowers the real-space error." : reason);
}

std::string findingOf(const Comparison& comparison, bool holds, bool underestimates) {
    if (!comparison.real && !comparison.reciprocal)
        return "The errors are too small to compare with the estimate";
    if (!holds)
        return underestimates ? "The estimate does not hold here" : "The estimate is on the safe side";
    const auto isFar = [](const std::optional<Measurement>& ratio) {
        return ratio && std::abs(ratio->value - 1) > 0.25;
    };
    return isFar(comparison.real) || isFar(comparison.reciprocal)
               ? "The estimate holds, within a wide scatter"
               : "The estimate holds";
}

void describeBestAlpha(const ValidationReport& report, Verdict& verdict) {
    const EstimateReport& estimate = report.estimate;
    const Comparison& comparison = report.comparison;
    if (comparison.bestIsRounding)
        verdict.details.emplace_back(
            "The lowest measured error is no more than rounding, so it singles out no best α.");
    else if (report.measured.size() > 1 && !comparison.bestIsBracketed)
        verdict.details.emplace_back(
            "The lowest measured error lies at an end of the range of α, so the best α may lie beyond it.");
    verdict.details.push_back("The estimated best " + alphaInWords(estimate, estimate.optimum.alpha) +
                              " promises ΔF = " + errorInWords(estimate, estimate.optimum.total));
    std::string& sentence = verdict.details.back();
    if (comparison.totalAtEstimatedBest) {
        const double delivered = comparison.totalAtEstimatedBest->value;
        sentence += " and delivers " + formatNumber(delivered / estimate.divisor(), 2);
        if (const double cost = delivered / comparison.measuredBest.total;
            comparison.bestIsBracketed && std::isfinite(cost))
            sentence += cost < 1.02 ? ", so trusting it costs nothing"
                                    : ": trusting it costs " + factorInWords(cost) + " error";
    }
    sentence += '.';
}

} // namespace

Verdict verdictOf(const EstimateReport& report) {
    Verdict verdict;
    const EstimatePoint& chosen = report.chosen;
    const bool atBest = !(chosen.total > 1.005 * report.optimum.total);
    verdict.headline = (atBest ? "Best " : "") + alphaInWords(report, chosen.alpha) +
                       " gives ΔF = " + errorInWords(report, chosen.total);
    if (!report.scenario.relative)
        verdict.headline +=
            ", " + shareInWords(chosen.total / report.scale.force) + " " + std::string(report.scale.label());
    judgeAgainstTarget(report, chosen.total, verdict);

    if (!atBest)
        verdict.details.push_back(
            std::string(chosen.alpha < report.optimum.alpha ? "The cutoff" : "The mesh") +
            " limits the accuracy here. The best " + alphaInWords(report, report.optimum.alpha) +
            " gives ΔF = " + errorInWords(report, report.optimum.total) + ".");
    if (report.scenario.target && !(report.optimum.total / report.divisor() <= *report.scenario.target))
        verdict.details.emplace_back(
            "No α meets the target: that takes a finer mesh, a higher order or a longer cutoff.");
    if (chosen.analytic && !chosen.analyticInRange)
        verdict.details.push_back(
            "Here hα = " +
            formatNumber(chosen.alpha * largestSpacing(report.system.ensemble.cell, report.method.mesh), 2) +
            ", so the analytic estimate is out of its range, hα < 1. The full estimate holds.");
    return verdict;
}

Verdict verdictOf(const ValidationReport& report) {
    const EstimateReport& estimate = report.estimate;
    const Comparison& comparison = report.comparison;
    const bool holds = agrees(comparison.real) && agrees(comparison.reciprocal);
    const bool underestimates = (!agrees(comparison.real) && comparison.real->value > 1) ||
                                (!agrees(comparison.reciprocal) && comparison.reciprocal->value > 1);
    Verdict verdict{underestimates ? Verdict::Tone::caution
                    : holds        ? Verdict::Tone::good
                                   : Verdict::Tone::neutral};
    verdict.headline = findingOf(comparison, holds, underestimates);
    verdict.headline += (comparison.bestIsBracketed ? ". Measured, the best " : ". Measured, ") +
                        alphaInWords(estimate, comparison.measuredBest.alpha) +
                        " gives ΔF = " + errorInWords(estimate, comparison.measuredBest.total);
    judgeAgainstTarget(estimate, comparison.measuredBest.total, verdict);
    if (underestimates)
        verdict.tone = Verdict::Tone::caution;

    if (comparison.real || comparison.reciprocal) {
        std::string ratios = "Measured over estimated at " + alphaInWords(estimate, comparison.alpha);
        if (report.systems.size() > 1)
            ratios += ", over " + std::to_string(report.systems.size()) +
                      (estimate.system.snapshot ? " frames" : " seeds");
        ratios += comparison.real
                      ? ": " + ratioInWords(*comparison.real) + " in real space (against its exact mean)"
                      : ":";
        if (comparison.reciprocal)
            ratios += (comparison.real ? ", " : " ") + ratioInWords(*comparison.reciprocal) + " on the mesh";
        verdict.details.push_back(ratios + ".");
    }
    describeBestAlpha(report, verdict);
    if (!holds)
        explainGaps(report, verdict);
    return verdict;
}

} // namespace p3m
