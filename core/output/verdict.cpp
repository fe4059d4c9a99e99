#include "core/output/verdict.h"

#include "core/output/disagreement_words.h"
#include "core/output/verdict_words.h"
#include "core/reports/analytic_validity.h"
#include "core/reports/measured_error.h"
#include "core/support/limits.h"
#include "core/support/number_text.h"

#include <algorithm>
#include <cmath>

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

std::string ratioInWords(const Measurement& ratio) {
    return formatNumber(ratio.value, ratio.value < 1 ? 2 : 3) + " ± " +
           formatNumber(ratio.uncertainty, ratio.uncertainty < 0.1 ? 1 : 2);
}

std::string findingInWords(Finding finding, const SystemSettings& system) {
    // Charges with a structure have an estimate of their own, which is not the one that is judged.
    const std::string estimate = hasStructure(system) ? "The estimate for random charges" : "The estimate";
    switch (finding) {
    case Finding::tooSmallToCompare:
        return "The errors are too small to compare with the estimate";
    case Finding::holdsWithinWideScatter:
        return estimate + " holds, within a wide scatter";
    case Finding::holdsRoughly:
        return estimate + " holds only roughly";
    case Finding::onTheSafeSide:
        return estimate + " is on the safe side";
    case Finding::doesNotHold:
        return estimate + " does not hold here";
    case Finding::holds:
        break;
    }
    return estimate + " holds";
}

/// A headline that begins with these words, such as "Measured ΔF = ".
Verdict verdictOnPoint(const EstimateReport& report, const std::string& opening,
                       const OperatingPoint& point) {
    Verdict verdict;
    verdict.headline =
        opening + errorInWords(report, point.total) + " at " + alphaInWords(report, point.alpha);
    judgeAgainstTarget(report, point.total, verdict);
    return verdict;
}

void describeSize(const EstimateReport& report, double error, Verdict& verdict) {
    if (report.scenario.relative)
        return;
    verdict.share = shareInWords(error / report.scale.force) + " " + std::string(report.scale.label());
    verdict.details.push_back("The error is " + verdict.share + ".");
}

void describeResidual(const EstimateReport& report, const Reference& reference, Verdict& verdict) {
    if (reference.residual)
        verdict.details.push_back(
            "The exact forces come from a fine mesh. On a sample, they differ from the plain Ewald sum by " +
            errorInWords(report, *reference.residual) + ".");
}

void describeLayers(const EstimateReport& report, double layers, Verdict& verdict) {
    if (report.method.slab && !(verdict.advice && verdict.advice->slabFactor))
        verdict.details.push_back("The slab's images leave " + errorInWords(report, layers) +
                                  ", at every α.");
}

/// The advice on an error that has room to improve, or that is needlessly small. `best` is the lowest that
/// any α gives, `layers` a slab's share of it, and `tuning` the kind that suits them.
std::optional<Advice> adviceOn(const EstimateReport& report, const OperatingPoint& point,
                               const OperatingPoint& best, double layers, Advice::Step tuning) {
    constexpr double gainWorthAChange = 1.1;
    constexpr double wastefulShare = 0.1;
    if (auto wider = adviceOnLayers(report, layers, best.total))
        return wider;
    if (!(shareOfTarget(report, best.total) <= 1))
        return Advice{tuning, "No α meets the target with this mesh, order and cutoff."};
    const bool misses = shareOfTarget(report, point.total) > 1;
    if (misses || (!report.scenario.target && point.total > gainWorthAChange * best.total))
        return Advice{Advice::Step::useAlpha,
                      std::string(point.alpha < best.alpha ? "The cutoff" : "The mesh") +
                          " limits the accuracy here: " + alphaInWords(report, best.alpha) + " gives " +
                          formatNumber(best.total / report.divisor(), 2) + ".",
                      best.alpha == report.optimum.alpha ? std::nullopt
                                                         : std::optional(rounded(best.alpha, 5))};
    if (report.scenario.target && shareOfTarget(report, best.total) < wastefulShare)
        return Advice{tuning, "Cheaper settings may meet the target too."};
    return std::nullopt;
}

void describeRatios(const ValidationReport& report, const EstimateReport& present, Verdict& verdict) {
    const Comparison& comparison = report.comparison;
    if (!comparison.real && !comparison.reciprocal)
        return;
    std::string ratios = "Measured over estimated at " + alphaInWords(present, comparison.alpha);
    if (report.systems.size() > 1)
        ratios += ", over " + std::to_string(report.systems.size()) +
                  (present.system.snapshot ? " frames" : " seeds");
    ratios += comparison.real
                  ? ": " + ratioInWords(*comparison.real) + " at the cutoff (against its exact mean)"
                  : ":";
    if (comparison.reciprocal)
        ratios += (comparison.real ? ", " : " ") + ratioInWords(*comparison.reciprocal) + " on the mesh";
    if (comparison.layers)
        ratios += ", " + formatNumber(comparison.layers->value, 2) + " for the image layers";
    verdict.details.push_back(ratios + ".");
}

void describeBestAlpha(const ValidationReport& report, const EstimateReport& present, Verdict& verdict) {
    const Comparison& comparison = report.comparison;
    if (comparison.bestIsRounding)
        verdict.details.emplace_back(
            "The lowest measured error is no more than rounding, so it singles out no best α.");
    else if (comparison.bestIsBracketed)
        verdict.details.push_back(
            "The measured best " + alphaInWords(present, comparison.measuredBest.alpha) +
            " gives ΔF = " + errorInWords(present, comparison.measuredBest.total) + ".");
    else if (report.measured.size() > 1)
        verdict.details.emplace_back(
            "The lowest measured error lies at an end of the range of α, so the best α may lie beyond it.");
    std::string promise = "The estimated best " + alphaInWords(present, report.estimate.optimum.alpha) +
                          " promises ΔF = " + errorInWords(present, comparison.promisedAtEstimatedBest);
    if (comparison.totalAtEstimatedBest)
        promise +=
            " and delivers " + formatNumber(comparison.totalAtEstimatedBest->value / present.divisor(), 2);
    verdict.details.push_back(promise + ".");
}

std::string openingOf(const ErrorAtAlpha& error, const Reference& reference) {
    const std::string relation = error.isInterpolated ? "ΔF ≈ " : "ΔF = ";
    if (!reference.sampled())
        return "Measured " + relation;
    const std::string margin =
        error.relativeUncertainty > 0 ? " to ±" + formatNumber(100 * error.relativeUncertainty, 1) + "%" : "";
    return "Measured on a sample" + margin + ", " + relation;
}

Verdict verdictOnMeasurement(const ValidationReport& report, const EstimateReport& present, double alpha,
                             const ErrorAtAlpha& error) {
    const Comparison& comparison = report.comparison;
    const OperatingPoint point{alpha, error.total};
    Verdict verdict = verdictOnPoint(present, openingOf(error, *report.reference), point);
    const Finding finding = findingOf(report);
    const std::vector<Disagreement> disagreements = disagreementsOf(report);
    if (!present.scenario.target && finding == Finding::doesNotHold)
        verdict.tone = Verdict::Tone::caution;
    verdict.details.push_back(findingInWords(finding, present.scenario.system) + ".");

    const double layers = report.measured.empty() ? 0 : report.measured.front().layers.value;
    // A few α that do not enclose the minimum say nothing of what the others give.
    if (comparison.bestIsBracketed)
        giveAdvice(adviceOn(present, point,
                            comparison.measuredBest.total < point.total ? comparison.measuredBest : point,
                            layers, Advice::Step::tuneOnMeasurement),
                   verdict);
    else if (const auto wider = adviceOnLayers(present, layers, point.total))
        giveAdvice(wider, verdict);
    else if (verdict.meetsTarget == false)
        verdict.advice = {Advice::Step::tuneOnMeasurement,
                          "Tuning finds the cheapest settings that meet it."};
    if (error.isInterpolated && !verdict.advice)
        verdict.advice = {Advice::Step::measure, "This α lies between the measured ones."};

    describeRatios(report, present, verdict);
    for (std::string& reason : describe(disagreements))
        verdict.details.push_back(std::move(reason));
    if (disagreements.empty() && breaksItsPromise(report) && comparison.alpha * present.method.cutoff < 1.5)
        verdict.details.emplace_back(
            "The cutoff error's line is Kolafa and Perram's formula, which lies too low where α "
            "times the cutoff is as small as here.");
    describeBestAlpha(report, present, verdict);
    describeLayers(present, layers, verdict);
    describeSize(present, error.total, verdict);
    describeResidual(present, *report.reference, verdict);
    return verdict;
}

/// Empty unless the snapshot's estimate has a value here, and guides advice.
std::optional<Verdict> verdictOnSnapshot(const EstimateReport& report) {
    if (!report.snapshot || !report.snapshot->guidesAdvice || !report.snapshot->chosen.errors)
        return std::nullopt;
    const SnapshotCurve& snapshot = *report.snapshot;
    const OperatingPoint point{snapshot.chosen.alpha, report.snapshot->chosen.errors->total};
    Verdict verdict = verdictOnPoint(report, "Estimated for this snapshot, ΔF = ", point);
    if (snapshot.optimum)
        giveAdvice(adviceOn(report, point, snapshot.optimum->total < point.total ? *snapshot.optimum : point,
                            snapshot.layers, Advice::Step::tune),
                   verdict);
    if (!verdict.advice)
        verdict.advice = {Advice::Step::measure, "The estimate rests on a sample of the charges."};
    verdict.details.push_back("The same charges at random places would give " +
                              errorInWords(report, report.chosen.total) + ".");
    describeLayers(report, snapshot.layers, verdict);
    describeSize(report, point.total, verdict);
    return verdict;
}

} // namespace

Verdict verdictOf(const EstimateReport& report) {
    if (report.scenario.quantity != Quantity::force)
        return quantityVerdictOf(report);
    const EstimatePoint& chosen = report.chosen;
    const double floor = roundingFloorOf(report.system.ensemble);
    const bool isRounding = chosen.total < floor;
    if (auto own = verdictOnSnapshot(report); own && !isRounding)
        return std::move(*own);
    const OperatingPoint point{chosen.alpha, isRounding ? floor : chosen.total};
    Verdict verdict =
        verdictOnPoint(report, isRounding ? "Rounding limits ΔF to about " : "Estimated ΔF = ", point);
    giveAdvice(adviceOn(report, point, {report.optimum.alpha, std::max(report.optimum.total, floor)},
                        chosen.layers, Advice::Step::tune),
               verdict);
    if (isRounding && verdict.meetsTarget == false) {
        verdict.advice.reset();
        verdict.details = {"No calculation in double precision meets this target."};
    }
    if (!verdict.advice && !isRounding && !report.scenario.system.sums)
        verdict.advice = {Advice::Step::measure, "The estimate assumes random positions."};
    if (const auto& snapshot = report.snapshot; snapshot && snapshot->guidesAdvice && snapshot->chosen.limit)
        verdict.details.push_back("That is for random charges. " + describe(*snapshot->chosen.limit));
    describeLayers(report, chosen.layers, verdict);
    describeSize(report, point.total, verdict);
    if (chosen.analytic && !analyticHolds(chosen) && !isRounding)
        verdict.details.push_back(
            "The analytic estimate fails here, at hα = " +
            formatNumber(chosen.alpha * largestSpacing(meshCellOf(report.system.ensemble.cell, report.method),
                                                       report.method.mesh),
                         2) +
            " and order " + std::to_string(report.method.order) + ". The full estimate holds.");
    return verdict;
}

Verdict verdictOf(const ValidationReport& report) {
    const EstimateReport& estimate = report.estimate;
    if (const auto& found = report.quantity) {
        EstimateReport measured = estimate;
        if (!found->atChosenAlpha && found->best) { // several α were given, and none is in use
            measured.chosen.alpha = found->best->alpha;
            measured.quantity.reset();
        }
        return quantityVerdictOf(report, measured);
    }
    if (const auto error = measuredErrorAt(report, estimate.chosen))
        return verdictOnMeasurement(report, estimate, estimate.chosen.alpha, *error);
    const OperatingPoint& best = report.comparison.measuredBest;
    return verdictOnMeasurement(report, estimate, best.alpha, {best.total});
}

Verdict verdictOf(const ValidationReport& report, const EstimateReport& present) {
    if (present.scenario.quantity != Quantity::force)
        return quantityVerdictOf(report, present);
    const auto error = measuredErrorAt(report, present.chosen);
    return error ? verdictOnMeasurement(report, present, present.chosen.alpha, *error) : verdictOf(present);
}

Verdict verdictOf(const TuningReport& report) {
    if (report.estimate.scenario.quantity != Quantity::force)
        return quantityVerdictOf(report);
    const Setting& best = report.tuning.best;
    const double error = best.expectedTotal();
    Verdict verdict = verdictOnPoint(
        report.estimate, best.measuredTotal ? "Measured ΔF = " : "Estimated ΔF = ", {best.alpha, error});
    verdict.details.push_back(summaryOf(report));
    describeSize(report.estimate, error, verdict);
    if (report.reference)
        describeResidual(report.estimate, *report.reference, verdict);
    return verdict;
}

} // namespace p3m
