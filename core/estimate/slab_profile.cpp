#include "core/estimate/slab_profile.h"

#include "core/mesh/slab_geometry.h"
#include "core/support/input_error.h"
#include "core/support/number_text.h"

namespace p3m {

SlabProfile::SlabProfile(const Ensemble& ensemble, const Slab& slab)
    : cellHeight(ensemble.cell.edge(2)), filled(ensemble.height.value_or(cellHeight)),
      period(slab.factor * cellHeight) {
    requireValid(slab, ensemble.cell);
    if (!(filled >= 0))
        throw InputError("The height that the charges fill must be 0 or more, not " +
                         formatNumber(filled, 6) + ".");
    requireGap(ensemble.cell, slab, filled);
}

// A sphere's area is spread evenly over its height (Archimedes). So the density of neighbours at a distance r
// is the mean density over the heights from −r to r.
double SlabProfile::crowding(double distance) const {
    // The chance that one charge of the slab lies above another by no more than this.
    const auto shareWithin = [&](double rise) {
        return rise < filled ? rise / filled * (1 - rise / filled / 2) : 0.5;
    };
    const double rest = std::fmod(distance, period);
    const double ofNextImage = 0.5 - shareWithin(period - rest);
    return cellHeight / distance * ((distance - rest) / period + shareWithin(rest) + ofNextImage);
}

} // namespace p3m
