#include "core/engines/lammps/exclusion_floor.h"

#include "core/structure/nearest_image.h"
#include "core/support/number_text.h"

namespace p3m::engines::lammps {

double exclusionFloorOf(const Frame& frame, double prefactor, const PairStyle& pair) {
    if (!frame.molecules || !frame.cell)
        return 0;
    const NearestImage nearest(*frame.cell);
    double squares = 0;
    for (const Exclusion& exclusion : frame.molecules->exclusions) {
        const Vec3 arm = nearest.of(frame.positions[exclusion.second] - frame.positions[exclusion.first]);
        if (const double distanceSquared = squaredNorm(arm); distanceSquared > 0)
            squares += 2 * squared(frame.charges[exclusion.first] * frame.charges[exclusion.second] /
                                   distanceSquared);
    }
    // The usual polynomial (Abramowitz and Stegun 7.1.26) is good to about 1e-7. The share for /cs styles
    // was measured on a core-shell salt.
    const double share = pair.isForCoreShell ? 1e-8 : 1e-7;
    return share * prefactor * std::sqrt(squares / static_cast<double>(frame.positions.size()));
}

std::optional<std::string> exclusionFloorWarning(double floor, double error) {
    // A third of the error, added in quadrature, raises it by 5%.
    if (error >= 3 * floor)
        return std::nullopt;
    return "LAMMPS subtracts excluded pairs with an erfc of its own. Here that adds an error of roughly " +
           formatNumber(floor, 1) +
           " in the run's force units, which no mesh removes and the measurement leaves out.";
}

} // namespace p3m::engines::lammps
