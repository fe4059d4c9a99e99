#include "core/output/verdict_words.h"

#include "core/support/number_text.h"

#include <algorithm>
#include <cmath>

namespace p3m {
namespace {

std::string amountInWords(const EstimateReport& report, double amount) {
    return formatNumber(amount, 2) + " " + report.targetUnit();
}

/// "Measured pressure error = 0.3 bar at α = 3.1/nm".
Verdict verdictOnAmount(const EstimateReport& report, const std::string& basis, double alpha, double error) {
    return {.headline = basis + " " + std::string(nameOf(report.scenario.quantity)) +
                        " error = " + amountInWords(report, error) + " at " + alphaInWords(report, alpha)};
}

/// The measured point at this α, if there is one.
std::optional<QuantityMeasurement> measurementAt(const QuantityValidation& found, double alpha) {
    const auto isThere = [&](const QuantityMeasurement& point) {
        return std::abs(point.alpha - alpha) <= 1e-9 * alpha;
    };
    if (found.atChosenAlpha && isThere(*found.atChosenAlpha))
        return found.atChosenAlpha;
    const auto point = std::ranges::find_if(found.curve, isThere);
    return point == found.curve.end() ? std::nullopt : std::optional(*point);
}

/// `best` is the lowest that any α gives.
std::optional<Advice> adviceOnAmount(const EstimateReport& report, double error, const OperatingPoint& best,
                                     Advice::Step tuning) {
    if (!(shareOfTarget(report, best.total) <= 1))
        return Advice{tuning, "No α meets the target with this mesh, order and cutoff."};
    if (report.scenario.target ? shareOfTarget(report, error) > 1 : error > 1.1 * best.total)
        return Advice{Advice::Step::useAlpha,
                      "The best " + alphaInWords(report, best.alpha) + " keeps it within " +
                          amountInWords(report, best.total) + ".",
                      rounded(best.alpha, 5)};
    return std::nullopt;
}

constexpr const char* biasFailsInLiquids =
    "The estimated bias is that of random charges. In a liquid it fails, even in sign.";

} // namespace

Verdict quantityVerdictOf(const EstimateReport& report) {
    const QuantityEstimate estimate = report.quantity.value_or(QuantityEstimate{});
    if (estimate.obstacle) {
        Verdict verdict{.tone = Verdict::Tone::caution, .headline = describe(*estimate.obstacle)};
        if (estimate.obstacle == QuantityObstacle::interlacing && !report.scenario.system.sums)
            verdict.advice = {Advice::Step::measure, "A measurement needs no formula."};
        return verdict;
    }
    const ErrorStatistics total = estimate.chosen.total();
    Verdict verdict = verdictOnAmount(report, "Estimated", estimate.chosen.alpha, total.rms());
    if (hasStructure(report.scenario.system)) {
        verdict.headline += ", if the charges lay at random.";
        giveAdvice(
            Advice{Advice::Step::measure, std::string(biasFailsInLiquids) + " Measure this system's error."},
            verdict);
    } else {
        judgeAgainstTarget(report, total.rms(), verdict);
        giveAdvice(adviceOnAmount(report, total.rms(),
                                  {estimate.optimum.alpha, estimate.optimum.total().rms()},
                                  Advice::Step::tune),
                   verdict);
    }
    verdict.details.push_back("That is the rms of a bias of " + formatNumber(total.bias, 2) +
                              " and a standard deviation of " + amountInWords(report, total.deviation) + ".");
    if (const double bound = boundOf(estimate.chosen); bound > 1.5 * total.rms())
        verdict.details.push_back(
            "The biases of the cutoff and the mesh cancel here, as they do only for random "
            "charges. Without that it is " +
            amountInWords(report, bound) + ".");
    return verdict;
}

Verdict quantityVerdictOf(const ValidationReport& report, const EstimateReport& present) {
    if (!report.quantity || report.estimate.scenario.quantity != present.scenario.quantity)
        return quantityVerdictOf(present);
    const QuantityValidation& found = *report.quantity;
    const auto point = measurementAt(found, present.chosen.alpha);
    if (!point)
        return quantityVerdictOf(present);

    Verdict verdict = verdictOnAmount(present, report.systems.size() > 1 ? "Measured rms" : "Measured",
                                      point->alpha, point->error);
    verdict.headline += ", or up to " + formatNumber(point->bound, 2) + " in like systems";
    judgeAgainstTarget(present, point->bound, verdict);
    if (found.best && found.bestIsBracketed)
        giveAdvice(adviceOnAmount(present, point->bound,
                                  point->bound < found.best->bound
                                      ? OperatingPoint{point->alpha, point->bound}
                                      : OperatingPoint{found.best->alpha, found.best->bound},
                                  Advice::Step::tuneOnMeasurement),
                   verdict);
    else if (verdict.meetsTarget == false)
        verdict.advice = {Advice::Step::tuneOnMeasurement,
                          "Tuning finds the cheapest settings that meet it."};
    verdict.details.push_back(
        "The cutoff gives " + formatNumber(point->parts.real.bias, 2) + " and the mesh " +
        amountInWords(present, point->parts.mesh.bias) +
        ". Advice takes both with one sign, and adds the scatter between configurations.");
    if (present.quantity && !present.quantity->obstacle) {
        const ErrorStatistics expected = present.quantity->chosen.total();
        verdict.details.push_back("Random charges have " + formatNumber(expected.bias, 2) + " ± " +
                                  amountInWords(present, expected.deviation) + ".");
        if (hasStructure(present.scenario.system))
            verdict.details.emplace_back(biasFailsInLiquids);
    }
    return verdict;
}

Verdict quantityVerdictOf(const TuningReport& report) {
    const Setting& best = report.tuning.best;
    const QuantityOutcome outcome = best.quantity.value_or(QuantityOutcome{});
    Verdict verdict = verdictOnAmount(report.estimate, outcome.isMeasured ? "Measured" : "Estimated",
                                      best.alpha, outcome.error);
    judgeAgainstTarget(report.estimate, outcome.bound, verdict);
    verdict.details.push_back(summaryOf(report));
    return verdict;
}

} // namespace p3m
