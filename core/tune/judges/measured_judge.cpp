#include "core/tune/judges/measured_judge.h"

#include "core/measure/image_layers.h"
#include "core/measure/rms_statistics.h"
#include "core/system/random.h"

#include <boost/math/distributions/students_t.hpp>

#include <algorithm>
#include <utility>

namespace p3m {
namespace {

using HeldSystems = std::vector<std::shared_ptr<const Reference>>;

constexpr std::size_t searchSampleSize = 2000;

/// The reference on a seeded random share of its targets. The atoms of a ChargeSite stay together.
Reference searchSampleOf(const Reference& whole) {
    const double share = static_cast<double>(searchSampleSize) / static_cast<double>(whole.targets.size());
    Random random(3);
    std::vector<bool> isDrawn(whole.charged.size());
    for (const std::size_t target : whole.targets)
        isDrawn[target] = random.uniform() < share;
    if (whole.charged.molecules)
        for (const ChargeSite& site : whole.charged.molecules->sites)
            isDrawn[site.partners[0]] = isDrawn[site.partners[1]] = isDrawn[site.atom];
    Reference sample = whole;
    sample.targets.clear();
    sample.forces.clear();
    for (std::size_t place = 0; place < whole.targets.size(); ++place) {
        if (isDrawn[whole.targets[place]]) {
            sample.targets.push_back(whole.targets[place]);
            sample.forces.push_back(whole.forces[place]);
        }
    }
    return sample;
}

Judging measuringOn(HeldSystems held) {
    return [systems = std::move(held)](const Setting& setting, const Job& job) {
        const std::vector<MeasuredPoint> points = measureOnEach(setting, systems, job);
        std::vector<Measurement> totals(points.size());
        std::ranges::transform(points, totals.begin(), &MeasuredPoint::total);
        const MeasuredPoint worst = worstOf(points);
        Judgement judged{setting, worst.real.value, worst.reciprocal.value, worst.total.value,
                         withMargin(totals)};
        judged.setting.measuredTotal = worst.total.value;
        return judged;
    };
}

} // namespace

MeasuredPoint worstOf(std::span<const MeasuredPoint> points) {
    MeasuredPoint worst = std::ranges::max(
        points, {}, [](const MeasuredPoint& point) { return boundedError(point.total.value); });
    for (const MeasuredPoint& point : points)
        if (std::abs(point.energyError.value_or(0)) > std::abs(worst.energyError.value_or(0)))
            worst.energyError = point.energyError;
    return worst;
}

std::vector<MeasuredPoint> measureOnEach(const Setting& setting, ReferenceSpan systems, const Job& job) {
    std::vector<MeasuredPoint> points;
    for (const auto& system : systems) {
        job.report(static_cast<double>(points.size()) / static_cast<double>(systems.size()),
                   "Measuring " + describe(setting.method));
        points.push_back(
            measureErrors(*system, setting.method, std::array{setting.alpha}, job.silent()).front());
    }
    return points;
}

double withMargin(std::span<const Measurement> errors) {
    const auto count = static_cast<double>(errors.size());
    double mean = 0;
    double worst = 0;
    double uncertainty = 0;
    for (const Measurement& error : errors) {
        if (!std::isfinite(error.value))
            return unbounded;
        mean += error.value / count;
        uncertainty += error.uncertainty / count;
        worst = std::max(worst, error.value);
    }
    const double byUncertainty = std::clamp(mean + 2 * uncertainty, worst, 1.3 * worst);
    if (errors.size() < 2)
        return byUncertainty;
    double variance = 0;
    for (const Measurement& error : errors)
        variance += squared(error.value - mean) / (count - 1);
    // Student's bound on one more draw, as sure as two standard deviations are where they are known.
    const double deviations = quantile(boost::math::students_t(count - 1), 0.977) * std::sqrt(1 + 1 / count);
    return std::clamp(mean + deviations * std::sqrt(variance), byUncertainty, 1.7 * worst);
}

double worstLayerError(ReferenceSpan systems, const Slab& slab, const Job& job) {
    double worst = 0;
    for (const auto& system : systems)
        worst =
            std::max(worst, RmsStatistics(*system).of(layerForceErrors(*system, slab, job.silent())).value);
    return worst;
}

SearchSpace inNarrowestCell(SearchSpace space, ReferenceSpan systems) {
    for (const auto& system : systems)
        if (system->charged.cell.narrowestWidth() < space.ensemble.cell.narrowestWidth())
            space.ensemble.cell = system->charged.cell;
    return space;
}

ErrorJudge measuredJudgeOf(ReferenceSpan systems, const std::optional<Slab>& slab, ErrorHints hints,
                           const Job& job) {
    if (systems.empty())
        throw InputError("Tuning on the measured error needs at least one configuration.");
    const Reference& first = *systems.front();
    const Ensemble ensemble{first.charged.cell, sumsOf(first.charged.charges), first.interaction.prefactor};
    if (slab)
        hints.layers = worstLayerError(systems, *slab, job);
    ErrorJudge judge{.assess = measuringOn({systems.begin(), systems.end()}),
                     .costs = CostModel::ofCharges(first.charged, slab.has_value(), job.silent()),
                     .hints = std::move(hints),
                     .measures = true,
                     .floor = 1e-11 * std::max(first.rmsForce, ensemble.neighbourForce())};
    if (first.targets.size() > 4 * searchSampleSize) {
        HeldSystems samples;
        for (const auto& system : systems)
            samples.push_back(std::make_shared<const Reference>(searchSampleOf(*system)));
        judge.confirm = std::exchange(judge.assess, measuringOn(std::move(samples)));
    }
    return judge;
}

} // namespace p3m
