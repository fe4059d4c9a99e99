#include "core/tune/judges/quantity_judge.h"

#include "core/estimate/real_space.h"

#include <cmath>

namespace p3m {
namespace {

QuantityPoint estimatedPointOf(const Observable& observable, const Ensemble& ensemble, const Method& method,
                               double alpha, Precision precision, const Job& job) {
    return inUnitOf(
        observable,
        QuantityCurve(ensemble, method, observable.quantity, precision, observable.potential).at(alpha, job));
}

/// The search knows the force's errors only, and these factors turn them into the observable's.
ErrorHints quantityHintsOf(const Observable& observable, const Ensemble& ensemble) {
    return {[=](const Method& method, double alpha, const Job& job) {
        Method plain = method;
        plain.interlaced = false;
        const QuantityPoint point =
            estimatedPointOf(observable, ensemble, plain, alpha, Precision::rough, job);
        const double common = boundOf(point) / std::hypot(point.real.rms(), point.mesh.rms());
        return ErrorFactors{common * point.real.rms() / exactRealSpaceError(ensemble, method.cutoff, alpha),
                            common * point.mesh.rms() /
                                FullEstimate(ensemble, method, Precision::rough).at(alpha, job)};
    }};
}

Judgement quantityJudgementOf(Setting setting, const QuantityPoint& parts, const QuantityOutcome& outcome) {
    setting.quantity = outcome;
    return {setting, parts.real.rms(), parts.mesh.rms(), outcome.bound, outcome.bound};
}

} // namespace

double typicalSizeOf(const Observable& observable, const Ensemble& ensemble) {
    return observable.unitFactor * sumToQuantity(observable.quantity, ensemble.cell) * ensemble.prefactor *
           ensemble.charges.squares / ensemble.neighbourDistance();
}

ErrorJudge estimatedJudgeOf(const Observable& observable, const Ensemble& ensemble) {
    const auto assess = [=](const Setting& setting, const Job& job) {
        const QuantityPoint point = estimatedPointOf(observable, ensemble, setting.method, setting.alpha,
                                                     Precision::standard, job.silent());
        return quantityJudgementOf(setting, point, {point.total().rms(), boundOf(point)});
    };
    return {.assess = assess,
            .costs = CostModel(ensemble),
            .hints = quantityHintsOf(observable, ensemble),
            .floor = 1e-15 * typicalSizeOf(observable, ensemble)};
}

ErrorJudge measuredJudgeOf(const Observable& observable, ReferenceSpan systems, const Job& job) {
    const Reference& first = *systems.front();
    const Ensemble ensemble{first.charged.cell, sumsOf(first.charged.charges), first.interaction.prefactor};
    const auto assess = [observable, held = std::vector(systems.begin(), systems.end())](
                            const Setting& setting, const Job& measuring) {
        std::vector<std::vector<QuantityMeasurement>> each;
        for (const auto& system : held) {
            measuring.report(static_cast<double>(each.size()) / static_cast<double>(held.size()),
                             "Measuring " + describe(setting.method));
            each.push_back(measureWithBound(*system, setting.method, std::array{setting.alpha}, observable,
                                            measuring.silent()));
        }
        const QuantityMeasurement all = combinedOverSystems(each).front();
        return quantityJudgementOf(setting, all.parts, {all.error, all.bound, true});
    };
    return {.assess = assess,
            .costs = CostModel(first.charged, job.silent()),
            .hints = quantityHintsOf(observable, ensemble),
            .measures = true,
            .floor = 1e-11 * typicalSizeOf(observable, ensemble)};
}

} // namespace p3m
