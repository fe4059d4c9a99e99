#include "core/output/verdict_words.h"

#include "core/support/number_text.h"
#include "core/tune/search/slab_gap.h"

#include <algorithm>
#include <cmath>

namespace p3m {

std::string errorInWords(const EstimateReport& report, double error) {
    return formatNumber(error / report.divisor(), 2) + " " +
           (report.scenario.relative ? "of " + std::string(report.scale.label()) : report.errorUnit());
}

std::string alphaInWords(const EstimateReport& report, double alpha, int digits) {
    const Units& units = unitsOf(report.system.units);
    return "α = " + formatNumber(alpha, digits) + (units.nanometres ? "/" + std::string(units.length) : "");
}

double shareOfTarget(const EstimateReport& report, double error) {
    return report.scenario.target ? error / report.divisor() / *report.scenario.target : 0;
}

void judgeAgainstTarget(const EstimateReport& report, double error, Verdict& verdict) {
    if (report.scenario.target) {
        const double overTarget = shareOfTarget(report, error);
        const bool met = overTarget <= 1; // false for a value that is not finite
        verdict.headline += met ? ": target met"
                            : overTarget < 2
                                ? ": target missed by " + formatNumber(100 * (overTarget - 1), 2) + "%"
                                : ": target missed by a factor of " + formatNumber(overTarget, 2);
        verdict.meetsTarget = met;
        verdict.tone = met ? Verdict::Tone::good : Verdict::Tone::caution;
    }
    verdict.headline += '.';
}

void giveAdvice(const std::optional<Advice>& advice, Verdict& verdict) {
    verdict.advice = advice;
    if (advice)
        verdict.details.push_back(advice->reason);
}

std::optional<Advice> adviceOnLayers(const EstimateReport& report, double layers, double best) {
    const auto& slab = report.method.slab;
    const Ensemble& ensemble = report.system.ensemble;
    const std::optional<double> target = report.absoluteTarget();
    if (!slab || !(layers > 0.7 * target.value_or(best)) || (target && best <= *target))
        return std::nullopt;
    // A quarter of the target, or of what the cutoff and the mesh leave.
    const double rest = std::hypot(report.chosen.real, report.chosen.full);
    const double budget = std::max(0.25 * target.value_or(std::min(rest, best)), roundingFloorOf(ensemble));
    const double overEstimate = std::max(layers / report.chosen.layers, 1.0);
    const GapRange range = gapRangeOf(ensemble, report.scenario.method.engine, report.method.cutoff);
    const double factor = narrowestGap(ensemble, range, slab->elcWaveNumber, budget / overEstimate).factor;
    if (!(factor > slab->factor))
        return std::nullopt;
    return Advice{.step = Advice::Step::tune,
                  .reason = "The slab's images leave " + errorInWords(report, layers) +
                            ", which no α or mesh removes. Widen the gap to a slab factor of " +
                            formatNumber(factor, 4) + ", with as many more mesh points along z.",
                  .slabFactor = factor};
}

} // namespace p3m
