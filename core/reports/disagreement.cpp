#include "core/reports/disagreement.h"

#include <algorithm>

namespace p3m {
namespace {

std::optional<Disagreement::Cause> causeInSettings(const ValidationReport& report) {
    const Ensemble& ensemble = report.estimate.system.ensemble;
    const double width = ensemble.cell.reduced().narrowestWidth();
    if (ensemble.charges.charged < 20)
        return Disagreement::Cause::fewCharges;
    if (report.comparison.alpha * width < 3 || report.estimate.method.cutoff > 2 * width)
        return Disagreement::Cause::periodicImages;
    if (report.comparison.alpha * ensemble.neighbourDistance() > 8 &&
        report.inhomogeneity.pairsWithinRadius < 1.3)
        return Disagreement::Cause::largeAlpha;
    return std::nullopt;
}

/// Without ELC, the pair sum leaves out a slab's images however near they are.
bool missesNearImages(const EstimateReport& estimate) {
    const Method& method = estimate.method;
    const Ensemble& ensemble = estimate.system.ensemble;
    const double height = ensemble.cell.edge(2);
    return method.slab && !method.slab->elcWaveNumber && method.slab->factor > 1 &&
           method.slab->factor * height - ensemble.height.value_or(height) < method.cutoff;
}

Disagreement disagreementOf(const ValidationReport& report, Disagreement::Part part, bool isAbove) {
    if (const auto cause = causeInSettings(report))
        return {part, isAbove, *cause};
    const Inhomogeneity& structure = report.inhomogeneity;
    const bool onMesh = part == Disagreement::Part::mesh;
    if (!onMesh && isAbove && missesNearImages(report.estimate))
        return {part, isAbove, Disagreement::Cause::imagesWithinCutoff};
    if (onMesh && isAbove && structure.pairsWithinRadius > 1.3)
        return {part, isAbove, Disagreement::Cause::closePairs, structure.pairsWithinRadius};
    if (!onMesh && structure.densityContrast > 3)
        return {part, isAbove, Disagreement::Cause::bunching, structure.densityContrast};
    if (!isAbove && structure.longWaveStructure < 0.6)
        return {part, isAbove, Disagreement::Cause::screening, structure.longWaveStructure};
    if (onMesh && !isAbove && structure.pairsWithinRadius < 0.7)
        return {part, isAbove, Disagreement::Cause::closePairs, structure.pairsWithinRadius};
    if (structure.isLattice())
        return {part, isAbove, Disagreement::Cause::lattice, structure.latticeOrder};
    return {part, isAbove};
}

} // namespace

bool agreesWithEstimate(const ValidationReport& report, const std::optional<Measurement>& ratio) {
    // Errors scatter by about 0.8/√N between random systems. That much is allowed even where the measured
    // uncertainty is less, as it can be by chance for a few charges.
    const double charges = static_cast<double>(report.estimate.system.ensemble.charges.charged) *
                           static_cast<double>(report.systems.size());
    const double allowed = std::clamp(2 / std::sqrt(charges), 0.1, 0.5);
    return !ratio || std::abs(ratio->value - 1) <=
                         std::max(allowed, 2.5 * ratio->uncertainty / std::max(ratio->value, 1.0));
}

bool breaksItsPromise(const ValidationReport& report) {
    const Comparison& comparison = report.comparison;
    if (!comparison.totalAtEstimatedBest || comparison.bestIsRounding)
        return false;
    const double promised = comparison.promisedAtEstimatedBest;
    const Measurement ratio{comparison.totalAtEstimatedBest->value / promised,
                            comparison.totalAtEstimatedBest->uncertainty / promised};
    return ratio.value > 1.25 && !agreesWithEstimate(report, ratio);
}

Finding findingOf(const ValidationReport& report) {
    const Comparison& comparison = report.comparison;
    if (!comparison.real && !comparison.reciprocal)
        return Finding::tooSmallToCompare;
    const std::vector<Disagreement> disagreements = disagreementsOf(report);
    if (std::ranges::any_of(disagreements, &Disagreement::isAbove) ||
        (disagreements.empty() && breaksItsPromise(report)))
        return Finding::doesNotHold;
    const auto& delivered = comparison.totalAtEstimatedBest;
    if (!disagreements.empty())
        return delivered && delivered->value > comparison.promisedAtEstimatedBest ? Finding::holdsRoughly
                                                                                  : Finding::onTheSafeSide;
    const auto isFar = [](const std::optional<Measurement>& ratio) {
        return ratio && std::abs(ratio->value - 1) > 0.25;
    };
    return isFar(comparison.real) || isFar(comparison.reciprocal) ? Finding::holdsWithinWideScatter
                                                                  : Finding::holds;
}

std::vector<Disagreement> disagreementsOf(const ValidationReport& report) {
    std::vector<Disagreement> disagreements;
    for (const auto& [part, ratio] : {std::pair(Disagreement::Part::mesh, report.comparison.reciprocal),
                                      std::pair(Disagreement::Part::realSpace, report.comparison.real)})
        if (ratio && !agreesWithEstimate(report, ratio))
            disagreements.push_back(disagreementOf(report, part, ratio->value > 1));
    return disagreements;
}

} // namespace p3m
