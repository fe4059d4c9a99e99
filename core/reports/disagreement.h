#pragma once

#include "core/reports/validation_report.h"

namespace p3m {

/// Measured over estimated is within 10% of 1, or within what chance allows for so many charges.
bool agreesWithEstimate(const ValidationReport& report, const std::optional<Measurement>& ratio);

/// A part of the measured error that disagrees with its estimate, and why.
struct Disagreement {
    enum class Part { mesh, realSpace };
    enum class Cause {
        unknown, ///< there is no evidence for any of the others
        // The estimate is a mean, and with these settings one system scatters widely around it.
        fewCharges,
        periodicImages,
        largeAlpha,
        // The charges do not lie at random.
        closePairs, ///< more or fewer than at random
        bunching,
        screening,
        lattice,
        // The estimate leaves something out.
        imagesWithinCutoff, ///< a slab's gap is narrower than the cutoff
    };

    Part part = Part::mesh;
    bool isAbove = false; ///< the measured error is the larger
    Cause cause = Cause::unknown;
    double evidence = 0; ///< for a cause in the structure, the number of Inhomogeneity that shows it
};

/// The mesh's first. None if both parts agree with their estimates.
std::vector<Disagreement> disagreementsOf(const ValidationReport& report);

/// The total at the estimated best α is above the plotted estimate, by more than a quarter and than chance.
bool breaksItsPromise(const ValidationReport& report);

/// How a measurement stands to the estimate. disagreementsOf() tells why.
enum class Finding {
    tooSmallToCompare,
    holds,
    holdsWithinWideScatter,
    holdsRoughly, ///< one part is below its estimate, and yet the total is above
    onTheSafeSide,
    doesNotHold, ///< a part is above its estimate
};

Finding findingOf(const ValidationReport& report);

} // namespace p3m
