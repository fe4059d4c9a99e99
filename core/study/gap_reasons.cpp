#include "core/study/gap_reasons.h"

#include "core/support/number_text.h"

#include <algorithm>

namespace p3m {
namespace {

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

} // namespace

bool agreesWithEstimate(const ValidationReport& report, const std::optional<Measurement>& ratio) {
    // Errors scatter by about 0.8/√N between random systems. A few charges can understate that.
    const double charges = static_cast<double>(report.estimate.system.ensemble.charges.charged) *
                           static_cast<double>(report.systems.size());
    const double allowed = std::clamp(2 / std::sqrt(charges), 0.1, 0.5);
    return !ratio || std::abs(ratio->value - 1) <=
                         std::max(allowed, 2.5 * ratio->uncertainty / std::max(ratio->value, 1.0));
}

std::vector<std::string> reasonsForGaps(const ValidationReport& report) {
    const Comparison& comparison = report.comparison;
    std::vector<std::string> reasons;
    if (!agreesWithEstimate(report, comparison.reciprocal))
        reasons.push_back(meshReason(*comparison.reciprocal, report.inhomogeneity));
    if (!agreesWithEstimate(report, comparison.real)) {
        const std::string reason = realSpaceReason(*comparison.real, report.inhomogeneity);
        const bool repeats = !reasons.empty() && reasons.back().ends_with(reason.substr(reason.find(':')));
        reasons.push_back(repeats ? "The same lowers the real-space error." : reason);
    }
    if (const auto overriding = reasonInSettings(report); overriding && !reasons.empty())
        return {*overriding};
    return reasons;
}

} // namespace p3m
