#include "core/measure/image_layers.h"

#include "core/forces/exact_sum.h"
#include "core/forces/slab_terms.h"
#include "core/mesh/lateral_waves.h"
#include "core/mesh/slab_geometry.h"
#include "core/support/input_error.h"
#include "core/system/charge_sites.h"

#include <utility>

namespace p3m {

void requireSlabReference(const Reference& reference) {
    if (reference.interaction.periodicity != Periodicity::xy)
        throw InputError(
            "The method is for a slab, but the exact forces are periodic in all three directions.");
}

std::vector<Vec3> layerForceErrors(const Reference& reference, const Slab& slab, const Job& job) {
    const Configuration& charged = reference.charged;
    requireSlabReference(reference);
    requireValid(slab, charged.cell);
    requireGap(charged, slab);
    const Configuration padded{meshCellOf(charged.cell, {.slab = slab}), charged.positions, charged.charges};
    const double prefactor = reference.interaction.prefactor;
    const double corrected = slab.elcWaveNumber.value_or(0);

    ForcesAndEnergy errors{std::vector<Vec3>(reference.targets.size())};
    // The error that ELC leaves can be smaller than that of a reference from a fine mesh, so ELC is measured
    // against the plain sum.
    const Summation summation =
        reference.residual && !slab.elcWaveNumber ? Summation::onMesh : Summation::plain;
    const double wavesWorthEwaldSum =
        1000 + (summation == Summation::plain ? 3 * std::sqrt(static_cast<double>(padded.size())) : 0);
    if (lateralWaveCount(padded.cell, lastLayerWave(padded, 0)) <= wavesWorthEwaldSum) {
        addTerm(layerTerms(padded, reference.targets, corrected, allLayerWaves, job), -prefactor, errors);
    } else { // across a narrow gap, the terms that are left out are too many
        const EwaldOptions options{.targets = reference.targets, .summation = summation};
        errors.forces = ewaldSum(padded, {prefactor}, options, job).forces;
        addTerm(slabDipoleTerm(padded, reference.targets), prefactor, errors);
        addTerm(layerTerms(padded, reference.targets, 0, corrected, job), prefactor, errors);
        addTerm({reference.residual && summation == Summation::plain
                     ? exactSum(charged, reference.interaction, options, job).forces
                     : reference.forces},
                -1, errors);
    }
    spreadSiteForces(charged, reference.targets, errors.forces);
    return std::move(errors.forces);
}

} // namespace p3m
