#include "core/reports/disagreement.h"

#include "core/support/number_text.h"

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
    return method.slab && !method.slab->elcWaveNumber &&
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

bool liesInSettings(Disagreement::Cause cause) {
    return cause == Disagreement::Cause::fewCharges || cause == Disagreement::Cause::periodicImages ||
           cause == Disagreement::Cause::largeAlpha;
}

std::string disagreementInWords(const Disagreement& disagreement) {
    const std::string finding =
        std::string(disagreement.part == Disagreement::Part::mesh ? "The mesh" : "The real-space") +
        " error is " + (disagreement.isAbove ? "above" : "below") + " its estimate";
    const std::string evidence = formatNumber(disagreement.evidence, 2);
    switch (disagreement.cause) {
    case Disagreement::Cause::fewCharges:
        return "The estimate is a mean over random places, and so few charges can lie far from it.";
    case Disagreement::Cause::periodicImages:
        return "At this α and cutoff the sums extend around the cell, so a few periodic images and long "
               "waves "
               "decide the error, and it is far from a mean.";
    case Disagreement::Cause::largeAlpha:
        return "At so large an α the error comes from a few very close pairs, which one configuration may or "
               "may not have.";
    case Disagreement::Cause::closePairs:
        return finding + ": close pairs are " + evidence +
               " times as common as in a random system, and the mesh errs most for close pairs.";
    case Disagreement::Cause::bunching:
        return finding + ": the charges are bunched (their density varies " + evidence +
               " times as much as at random), " +
               (disagreement.isAbove
                    ? "which can put more of them just beyond the cutoff."
                    : "so that fewer lie just beyond the cutoff, or they come in nearly neutral groups.");
    case Disagreement::Cause::screening:
        return finding + ": the charges screen each other (at long waves S(k) is " + evidence +
               ", against 1 at random), so the errors that they cause partly cancel.";
    case Disagreement::Cause::lattice:
        return finding + ": the charges lie on a lattice (" + formatNumber(100 * disagreement.evidence, 3) +
               "% have a neighbour at the same offset), so the errors that they cause " +
               (disagreement.isAbove ? "add up." : "partly cancel.");
    case Disagreement::Cause::imagesWithinCutoff:
        return finding + ": the slab's gap is narrower than the cutoff, so the pair sum misses images that "
                         "are nearer than the estimate assumes.";
    case Disagreement::Cause::unknown:
        break;
    }
    return finding +
           ". Close pairs, bunching, screening and lattice order were measured, and none explains it.";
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

std::vector<Disagreement> disagreementsOf(const ValidationReport& report) {
    std::vector<Disagreement> disagreements;
    for (const auto& [part, ratio] : {std::pair(Disagreement::Part::mesh, report.comparison.reciprocal),
                                      std::pair(Disagreement::Part::realSpace, report.comparison.real)})
        if (ratio && !agreesWithEstimate(report, ratio))
            disagreements.push_back(disagreementOf(report, part, ratio->value > 1));
    return disagreements;
}

std::vector<std::string> describe(const std::vector<Disagreement>& disagreements) {
    if (disagreements.empty())
        return {};
    const Disagreement& first = disagreements.front();
    std::vector<std::string> sentences{disagreementInWords(first)};
    if (disagreements.size() == 1 || liesInSettings(first.cause))
        return sentences;
    const Disagreement& second = disagreements.back();
    if (second.cause == first.cause && second.isAbove == first.isAbove)
        sentences.emplace_back("The same goes for the real-space error.");
    else
        sentences.push_back(disagreementInWords(second));
    return sentences;
}

} // namespace p3m
