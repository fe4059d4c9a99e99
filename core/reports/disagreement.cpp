#include "core/reports/disagreement.h"

#include "core/support/number_text.h"

#include <algorithm>

namespace p3m {
namespace {

std::optional<Gap::Cause> causeInSettings(const ValidationReport& report) {
    const Ensemble& ensemble = report.estimate.system.ensemble;
    const double width = ensemble.cell.reduced().narrowestWidth();
    if (ensemble.charges.charged < 20)
        return Gap::Cause::fewCharges;
    if (report.comparison.alpha * width < 3 || report.estimate.method.cutoff > 2 * width)
        return Gap::Cause::periodicImages;
    if (report.comparison.alpha * ensemble.neighbourDistance() > 8 &&
        report.inhomogeneity.pairsWithinRadius < 1.3)
        return Gap::Cause::largeAlpha;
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

Gap gapOf(const ValidationReport& report, Gap::Part part, bool isAbove) {
    if (const auto cause = causeInSettings(report))
        return {part, isAbove, *cause};
    const Inhomogeneity& structure = report.inhomogeneity;
    const bool onMesh = part == Gap::Part::mesh;
    if (!onMesh && isAbove && missesNearImages(report.estimate))
        return {part, isAbove, Gap::Cause::imagesWithinCutoff};
    if (onMesh && isAbove && structure.pairsWithinRadius > 1.3)
        return {part, isAbove, Gap::Cause::closePairs, structure.pairsWithinRadius};
    if (!onMesh && structure.densityContrast > 3)
        return {part, isAbove, Gap::Cause::bunching, structure.densityContrast};
    if (!isAbove && structure.longWaveStructure < 0.6)
        return {part, isAbove, Gap::Cause::screening, structure.longWaveStructure};
    if (onMesh && !isAbove && structure.pairsWithinRadius < 0.7)
        return {part, isAbove, Gap::Cause::closePairs, structure.pairsWithinRadius};
    if (structure.isLattice())
        return {part, isAbove, Gap::Cause::lattice, structure.latticeOrder};
    return {part, isAbove};
}

bool liesInSettings(Gap::Cause cause) {
    return cause == Gap::Cause::fewCharges || cause == Gap::Cause::periodicImages ||
           cause == Gap::Cause::largeAlpha;
}

std::string gapInWords(const Gap& gap) {
    const std::string finding = std::string(gap.part == Gap::Part::mesh ? "The mesh" : "The real-space") +
                                " error is " + (gap.isAbove ? "above" : "below") + " its estimate";
    const std::string evidence = formatNumber(gap.evidence, 2);
    switch (gap.cause) {
    case Gap::Cause::fewCharges:
        return "The estimate is a mean over random places, and so few charges can lie far from it.";
    case Gap::Cause::periodicImages:
        return "At this α and cutoff the sums extend around the cell, so a few periodic images and long "
               "waves "
               "decide the error, and it is far from a mean.";
    case Gap::Cause::largeAlpha:
        return "At so large an α the error comes from a few very close pairs, which one configuration may or "
               "may not have.";
    case Gap::Cause::closePairs:
        return finding + ": close pairs are " + evidence +
               " times as common as in a random system, and the mesh errs most for close pairs.";
    case Gap::Cause::bunching:
        return finding + ": the charges are bunched (their density varies " + evidence +
               " times as much as at random), " +
               (gap.isAbove
                    ? "which can put more of them just beyond the cutoff."
                    : "so that fewer lie just beyond the cutoff, or they come in nearly neutral groups.");
    case Gap::Cause::screening:
        return finding + ": the charges screen each other (at long waves S(k) is " + evidence +
               ", against 1 at random), so the errors that they cause partly cancel.";
    case Gap::Cause::lattice:
        return finding + ": the charges lie on a lattice (" + formatNumber(100 * gap.evidence, 3) +
               "% have a neighbour at the same offset), so the errors that they cause " +
               (gap.isAbove ? "add up." : "partly cancel.");
    case Gap::Cause::imagesWithinCutoff:
        return finding + ": the slab's gap is narrower than the cutoff, so the pair sum misses images that "
                         "are nearer than the estimate assumes.";
    case Gap::Cause::unknown:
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

std::vector<Gap> gapsOf(const ValidationReport& report) {
    std::vector<Gap> gaps;
    for (const auto& [part, ratio] : {std::pair(Gap::Part::mesh, report.comparison.reciprocal),
                                      std::pair(Gap::Part::realSpace, report.comparison.real)})
        if (ratio && !agreesWithEstimate(report, ratio))
            gaps.push_back(gapOf(report, part, ratio->value > 1));
    return gaps;
}

std::vector<std::string> describe(const std::vector<Gap>& gaps) {
    if (gaps.empty())
        return {};
    const Gap& first = gaps.front();
    std::vector<std::string> sentences{gapInWords(first)};
    if (gaps.size() == 1 || liesInSettings(first.cause))
        return sentences;
    const Gap& second = gaps.back();
    if (second.cause == first.cause && second.isAbove == first.isAbove)
        sentences.emplace_back("The same goes for the real-space error.");
    else
        sentences.push_back(gapInWords(second));
    return sentences;
}

} // namespace p3m
